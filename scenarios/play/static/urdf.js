// A robot's model, from the same file and meshes that the physics engine loads.

import * as THREE from "three";
import { MTLLoader } from "three/MTLLoader.js";
import { OBJLoader } from "three/OBJLoader.js";

const meshes = new Map(); // by address; two arms share them
// The coarse shapes of collision cast much the same shadow as the fine ones, for far less work.
const SHADOW_ONLY = { castShadow: true, material: new THREE.MeshBasicMaterial({ colorWrite: false, depthWrite: false }) };

async function readMesh(address) {
  const text = await (await fetch(address)).text();
  const loader = new OBJLoader();
  const library = address.includes("/visual/") && text.match(/^mtllib (.+)$/m);
  if (library) loader.setMaterials(await new MTLLoader().loadAsync(address.replace(/[^/]+$/, library[1].trim())));
  const mesh = loader.parse(text.replace(/^l .*$/gm, "")); // one stray line would turn a whole part into lines
  mesh.traverse(part => {
    if (!part.isMesh) return;
    const matt = old => new THREE.MeshLambertMaterial({ color: old.color, map: old.map });
    part.material = Array.isArray(part.material) ? part.material.map(matt) : matt(part.material);
  });
  return mesh;
}

const numbers = (node, name) => (node?.getAttribute(name) ?? "0 0 0").trim().split(/\s+/).map(Number);

function frameOf(node) {
  const origin = node.querySelector(":scope > origin");
  const frame = new THREE.Group();
  frame.position.set(...numbers(origin, "xyz"));
  frame.rotation.set(...numbers(origin, "rpy"), "ZYX");
  return frame;
}

// Resolves to an object whose `bend` takes a value for each joint, in the order of the file.
export async function loadRobot(address) {
  const model = new DOMParser().parseFromString(await (await fetch(address)).text(), "text/xml");
  const links = new Map([...model.querySelectorAll("robot > link")].map(link => [link.getAttribute("name"), new THREE.Group()]));
  const linkOf = (joint, end) => links.get(joint.querySelector(end).getAttribute("link"));

  const joints = [...model.querySelectorAll("robot > joint")].map(joint => {
    const child = linkOf(joint, "child");
    const axis = new THREE.Vector3(...numbers(joint.querySelector("axis"), "xyz"));
    linkOf(joint, "parent").add(frameOf(joint).add(child));
    if (joint.getAttribute("type") === "prismatic") return value => child.position.copy(axis).multiplyScalar(value);
    return value => child.quaternion.setFromAxisAngle(axis, value);
  });
  await Promise.all([...model.querySelectorAll("link > visual, link > collision")].map(async shape => {
    const file = shape.querySelector("mesh").getAttribute("filename").replace("package://", address.replace(/[^/]+$/, ""));
    if (!meshes.has(file)) meshes.set(file, readMesh(file));
    const mesh = (await meshes.get(file)).clone();
    if (shape.tagName === "collision") mesh.traverse(part => Object.assign(part, SHADOW_ONLY));
    links.get(shape.parentNode.getAttribute("name")).add(frameOf(shape).add(mesh));
  }));
  const base = [...links.values()].find(link => !link.parent);
  return Object.assign(base, { bend: values => values.forEach((value, index) => joints[index](value)) });
}

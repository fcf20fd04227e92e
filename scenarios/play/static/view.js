// The robot in 3D, by three.js: a copy of the simulator's bodies, drawn only when something moves.

import * as THREE from "three";
import { OrbitControls } from "three/OrbitControls.js";
import { watch } from "./link.js";
import { loadRobot } from "./urdf.js";

const BACKDROP = 0xdfe5ec;
const FLOOR = -0.75; // metres
const TURNS = { ArrowLeft: [0.15, 0], ArrowRight: [-0.15, 0], ArrowUp: [0, 0.1], ArrowDown: [0, -0.1] };
const ZOOMS = { "+": 0.9, "=": 0.9, "-": 1.1 };

function lit(scene) {
  const sun = new THREE.DirectionalLight(0xffffff, 2.1);
  sun.position.set(-1.1, -0.5, 2.6);
  sun.castShadow = true;
  sun.shadow.mapSize.set(2048, 2048);
  sun.shadow.radius = 3;
  Object.assign(sun.shadow.camera, { left: -1.1, right: 1.1, top: 1.1, bottom: -1.1, near: 1, far: 5 });
  const sky = new THREE.HemisphereLight(0xffffff, 0x8d8a86, 1.5);
  sky.position.set(0, -0.6, 1);
  const floor = new THREE.Mesh(new THREE.PlaneGeometry(6, 6), new THREE.ShadowMaterial({ opacity: 0.15 }));
  floor.position.z = FLOOR;
  floor.receiveShadow = true;
  return scene.add(sun, sky, floor);
}

function solid([maker, [size, , colour], face]) {
  const paint = new THREE.MeshLambertMaterial({ shadowSide: THREE.BackSide });
  if (maker === "add_box") paint.color.setRGB(...colour, THREE.SRGBColorSpace);
  const top = paint.clone();
  if (face) top.map = Object.assign(new THREE.TextureLoader().load(face), { colorSpace: THREE.SRGBColorSpace, anisotropy: 8 });
  const mesh = new THREE.Mesh(new THREE.BoxGeometry(...size), [paint, paint, paint, paint, top, paint]);
  mesh.receiveShadow = true;
  mesh.castShadow = size[2] > 0.01; // a flat thing would only shade itself
  mesh.release = () => [mesh.geometry, paint, top, top.map].forEach(each => each?.dispose());
  return mesh;
}

export function openView(container) {
  const renderer = new THREE.WebGLRenderer({ antialias: true });
  renderer.shadowMap.enabled = true;
  renderer.setPixelRatio(Math.min(devicePixelRatio, 2));
  renderer.setClearColor(BACKDROP);
  container.append(renderer.domElement);
  const marks = new THREE.Group();
  const scene = lit(new THREE.Scene()).add(marks);
  const camera = new THREE.PerspectiveCamera(36, 1, 0.1, 20);
  camera.up.set(0, 0, 1);
  camera.position.set(0.1, -1.22, 1.12);
  const orbit = Object.assign(new OrbitControls(camera, renderer.domElement), { minDistance: 0.4, maxDistance: 4, maxPolarAngle: 1.5 });
  orbit.target.set(0.1, 0.1, 0.2);
  orbit.update();

  const bodies = new Map(); // by name: its description, and its object
  let poses = {};
  let isDue = false;

  function redraw() {
    if (isDue) return;
    isDue = true;
    requestAnimationFrame(() => {
      isDue = false;
      for (const [name, { object }] of bodies) {
        object.visible = name in poses;
        if (!object.visible) continue;
        const [position, quaternion, joints] = poses[name];
        object.position.set(...position);
        object.quaternion.set(...quaternion);
        object.children[0]?.bend(joints);
      }
      renderer.render(scene, camera);
      container.dataset.arms = [...bodies.values()].filter(({ object }) => object.children.length).length;
    });
  }

  function robot([, [model]]) {
    const mount = new THREE.Group();
    loadRobot(`models/${model}`).then(arm => (mount.add(arm), redraw()));
    return mount;
  }

  watch(["bodies"], state => {
    for (const [name, { description, object }] of bodies) {
      if (description === JSON.stringify(state.bodies[name])) continue;
      object.removeFromParent().release?.();
      bodies.delete(name);
    }
    for (const [name, body] of Object.entries(state.bodies)) {
      if (bodies.has(name)) continue;
      const object = body[0] === "add_robot" ? robot(body) : solid(body);
      bodies.set(name, { description: JSON.stringify(body), object });
      scene.add(object);
    }
    redraw();
  });
  watch(["poses"], state => ((poses = state.poses), redraw()));
  THREE.DefaultLoadingManager.onLoad = redraw; // a texture has come
  orbit.addEventListener("change", redraw);
  new ResizeObserver(() => {
    renderer.setSize(container.clientWidth, container.clientHeight, false);
    camera.aspect = container.clientWidth / container.clientHeight;
    camera.zoom = Math.min(1, camera.aspect / 1.45); // so that a narrow view holds both arms
    camera.updateProjectionMatrix();
    redraw();
  }).observe(container);
  container.onkeydown = event => {
    if (event.ctrlKey || event.metaKey || !(event.key in TURNS || event.key in ZOOMS)) return;
    event.preventDefault();
    const [left, up] = TURNS[event.key] ?? [0, 0];
    orbit.rotateLeft(left);
    orbit.rotateUp(up);
    orbit.dollyIn(ZOOMS[event.key] ?? 1);
  };

  return {
    // The spot of the table top under the pointer, in metres.
    spotUnder({ clientX, clientY }) {
      const { left, top, width, height } = container.getBoundingClientRect();
      const caster = new THREE.Raycaster();
      caster.setFromCamera(new THREE.Vector2((2 * (clientX - left)) / width - 1, 1 - (2 * (clientY - top)) / height), camera);
      const hit = caster.ray.intersectPlane(new THREE.Plane(camera.up), new THREE.Vector3());
      return hit && [hit.x, hit.y];
    },

    // Shows where cards may be laid.
    mark(spots, size) {
      for (const mark of [...marks.children]) mark.removeFromParent().geometry.dispose();
      const glow = new THREE.MeshBasicMaterial({ color: 0xffd54a, transparent: true, opacity: 0.35 });
      for (const spot of spots) marks.add(new THREE.Mesh(new THREE.PlaneGeometry(...size), glow).translateX(spot[0]).translateY(spot[1]).translateZ(0.007));
      redraw();
    },
  };
}

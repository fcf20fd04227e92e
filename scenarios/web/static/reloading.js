// If a script fails to arrive, the page is loaded anew as soon as the server answers.
addEventListener("error", (event) => {
  if (!(event.target instanceof HTMLScriptElement)) return;
  const attempt = () => fetch(location.href).then((reply) => reply.ok && location.reload(), () => {});
  setInterval(attempt, 3000);
}, true);

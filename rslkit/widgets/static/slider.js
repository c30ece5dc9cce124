function render({ model, el }) {
  const [min, max, step] = model.get("span");
  const input = el.appendChild(Object.assign(document.createElement("input"), { type: "range", min, max, step }));
  let waiting = false;
  let latest = null;

  function follow() {
    if (!waiting && !input.matches(":active")) input.value = model.get("position");
  }

  function send() {
    waiting = latest !== null;
    if (waiting) model.send({ value: latest });
    latest = null;
    follow();
  }

  input.oninput = () => {
    latest = input.valueAsNumber;
    if (!waiting) send();
  };
  model.on("msg:custom", send);
  model.on("change:position", follow);
  follow();
}

export default { render };

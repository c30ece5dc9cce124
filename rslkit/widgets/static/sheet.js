function make(tag, properties, parent) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

function render({ model, el }) {
  const send = (action, row, column = 0, text = "") => model.send({ action, row, column, text });
  const prefix = `rsl-${Math.random().toString(36).slice(2)}`;
  let shape = "";
  let cells = [];
  el.classList.add("rsl-sheet");

  function cell(column, r, c, parent) {
    if (column.fixed) return make("span", {}, parent);
    const input = make(column.choices ? "select" : "input", { ariaLabel: `${column.title}, riga ${r + 1}` }, parent);
    for (const text of column.choices ?? []) make("option", { text }, input);
    if (column.suggestions) input.setAttribute("list", `${prefix}-${c}`);
    input.oninput = () => (input.typing = true);
    input.onchange = () => {
      input.typing = false;
      send("edit", r, c, input.value);
    };
    input.onblur = () => input.typing && input.onchange();
    input.onpaste = (event) => {
      const text = event.clipboardData.getData("text/plain");
      if (!/[\t\n]/.test(text)) return;
      event.preventDefault();
      input.typing = false;
      send("paste", r, c, text);
    };
    input.onkeydown = (event) => {
      if (event.key !== "Enter" || event.shiftKey) return;
      event.stopPropagation();
      cells[r + 1]?.[c].focus();
    };
    return input;
  }

  function build({ columns, rows, growing }) {
    const focused = cells.flatMap((row, r) => row.map((one, c) => [one, r, c])).find(([one]) => one === document.activeElement);
    for (const one of cells.flat()) one.onblur = one.onchange = null;
    el.replaceChildren();
    const table = make("table", {}, make("div", {}, el));
    const head = make("tr", {}, make("thead", {}, table));
    for (const textContent of ["", ...columns.map((one) => one.title), ...(growing ? [""] : [])]) make("th", { textContent }, head);
    columns.forEach((column, c) => {
      const list = column.suggestions && make("datalist", { id: `${prefix}-${c}` }, el);
      for (const value of column.suggestions ?? []) make("option", { value }, list);
    });
    const body = make("tbody", {}, table);
    cells = rows.map((_, r) => {
      const line = make("tr", {}, body);
      make("th", { textContent: r + 1 }, line);
      const made = columns.map((column, c) => cell(column, r, c, make("td", { className: column.wide ? "rsl-wide" : "" }, line)));
      if (growing) {
        const tools = make("td", { className: "rsl-tools" }, line);
        make("button", { textContent: "+", title: "Inserisci una riga sopra", tabIndex: -1, onclick: () => send("insert", r) }, tools);
        make("button", { textContent: "×", title: "Elimina la riga", tabIndex: -1, onclick: () => send("remove", r) }, tools);
      }
      return made;
    });
    if (growing) make("button", { textContent: "Aggiungi una riga in fondo", onclick: () => send("insert", cells.length) }, el);
    if (focused) cells[focused[1]]?.[focused[2]]?.focus();
  }

  function update() {
    const content = model.get("content");
    if (!content.columns) return;
    const wanted = JSON.stringify([content.columns, content.rows.length]);
    if (wanted !== shape) build(content);
    shape = wanted;
    content.rows.forEach((row, r) =>
      row.forEach((text, c) => {
        const one = cells[r][c];
        const property = one.tagName === "SPAN" ? "textContent" : "value";
        // A list left open must not pass to the record that takes this one's place.
        if (c === 0 && property === "textContent" && one.textContent !== text) cells[r].forEach((other) => other.blur());
        if (!one.typing && one[property] !== text) one[property] = text;
        one.title = text;
      }),
    );
    mark();
  }

  function mark() {
    const [row, column] = model.get("fault");
    cells.forEach((line, r) => line.forEach((one, c) => one.classList.toggle("rsl-bad", r === row && (column < 0 || c === column))));
  }

  model.on("change:content", update);
  model.on("change:fault", mark);
  update();
}

export default { render };

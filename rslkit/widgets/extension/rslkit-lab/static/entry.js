// A JupyterLab plugin with no build step. When a notebook is opened it runs the cells that show its panels, but only
// if they are rslkit's own, word for word: opening a study never runs someone else's code.
(() => {
  const ours = new Set(JSON.parse(document.getElementById("jupyter-config-data").textContent).rslkitCells);
  const source = (cell) => cell.model.sharedModel.getSource();
  const isPanel = (cell) => source(cell).startsWith("panel(");
  const opened = new WeakSet();

  async function showPanels(app, notebook) {
    const code = notebook.content.widgets.filter((cell) => cell.model.type === "code");
    const first = code.findIndex(isPanel);
    const opening = code.slice(0, first + 1);
    if (!opening.every((cell) => ours.has(source(cell)))) {
      const message = "Le prime celle non sono quelle originali. Per vedere il pannello: menu Run, Run All Cells.";
      return app.commands.execute("apputils:notify", { message, options: { autoClose: 20000 } });
    }
    const later = code.slice(first + 1).filter((cell) => first >= 0 && isPanel(cell) && ours.has(source(cell)));
    for (const cell of [...opening, ...later]) cell.inputHidden = true;
    for (const cell of [...opening, ...later]) {
      await cell.constructor.execute(cell, notebook.sessionContext);
      if (cell === code[first]) bringUp(cell);
    }
  }

  function bringUp(cell, tries = 100) {
    if (cell.node.querySelector(".rsl-body")) cell.node.scrollIntoView({ block: "start" });
    else if (tries) setTimeout(() => bringUp(cell, tries - 1), 100);
  }

  async function open(app, notebook) {
    if (!notebook?.content?.widgets || !notebook.sessionContext || opened.has(notebook)) return;
    opened.add(notebook);
    await Promise.all([notebook.revealed, notebook.context.ready, notebook.sessionContext.ready]);
    await notebook.sessionContext.session?.kernel?.info;
    await showPanels(app, notebook);
  }

  function activate(app) {
    // The report reads S~d~ as a subscript, where JupyterLab would strike it out.
    const textContent = ".jp-MarkdownOutput del { text-decoration: none; vertical-align: sub; font-size: smaller; line-height: 0; }";
    document.head.append(Object.assign(document.createElement("style"), { textContent }));
    app.shell.currentChanged.connect((_, change) => open(app, change.newValue));
    app.restored.then(() => {
      app.shell.collapseLeft();
      open(app, app.shell.currentWidget);
    });
    window.addEventListener("beforeunload", (event) => document.querySelector(".rsl-unsaved") && event.preventDefault());
    // In a list of categories, "B" must choose B, not add a cell.
    document.addEventListener("focusin", (event) => event.target.closest?.(".rsl-panel") && event.target.setAttribute("data-lm-suppress-shortcuts", ""));
    document.addEventListener("keydown", (event) => {
      const save = event.target.closest?.(".rsl-panel")?.querySelector(".rsl-save");
      if (!save || event.key !== "s" || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      save.focus();
      save.click();
    }, true);
    document.addEventListener("click", (event) => {
      const link = event.target.closest?.(".rsl-panel a[data-open]");
      if (!link) return;
      event.preventDefault();
      app.commands.execute("docmanager:open", { path: link.dataset.open }).then((shown) => {
        if (!link.dataset.open.endsWith(".ipynb")) shown.context.ready.then(() => shown.context.revert());
      });
    });
  }

  const plugin = { id: "rslkit-lab:panels", autoStart: true, activate };
  window._JUPYTERLAB ??= {};
  window._JUPYTERLAB["rslkit-lab"] = { init() {}, get: async () => () => ({ __esModule: true, default: plugin }) };
})();

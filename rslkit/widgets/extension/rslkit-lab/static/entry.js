// A JupyterLab plugin with no build step. When a notebook is opened it runs the cells that show its panels, but only
// if they are rslkit's own, word for word: opening a study never runs someone else's code.
(() => {
  const ours = new Set(JSON.parse(document.getElementById("jupyter-config-data").textContent).rslkitCells);
  const source = (cell) => cell.model.sharedModel.getSource();
  const isPanel = (cell) => source(cell).startsWith("panel(");
  const opened = new WeakSet();

  async function showPanels(notebook) {
    const code = notebook.content.widgets.filter((cell) => cell.model.type === "code");
    const first = code.findIndex(isPanel);
    const opening = code.slice(0, first + 1);
    if (!opening.every((cell) => ours.has(source(cell)))) return;
    const later = code.slice(first + 1).filter((cell) => first >= 0 && isPanel(cell) && ours.has(source(cell)));
    for (const cell of [...opening, ...later]) cell.inputHidden = true;
    for (const cell of [...opening, ...later]) await cell.constructor.execute(cell, notebook.sessionContext);
  }

  async function open(notebook) {
    if (!notebook?.content?.widgets || !notebook.sessionContext || opened.has(notebook)) return;
    opened.add(notebook);
    await Promise.all([notebook.revealed, notebook.context.ready, notebook.sessionContext.ready]);
    await notebook.sessionContext.session?.kernel?.info;
    await showPanels(notebook);
  }

  function activate(app) {
    app.shell.currentChanged.connect((_, change) => open(change.newValue));
    app.restored.then(() => {
      app.shell.collapseLeft();
      open(app.shell.currentWidget);
    });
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

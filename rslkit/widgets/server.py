"""JupyterLab on one study: on loopback, behind a token, with this Python's kernel and nothing from the network."""

import json
import secrets
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

from jupyter_client.kernelspec import KernelSpec, KernelSpecManager
from traitlets import Unicode

from rslkit.widgets import SHARED_VARIABLE, UPLOAD_LIMIT
from rslkit.widgets.copies import opening_cells

_DISABLED = ["@jupyterlab/extensionmanager-extension"]
_SETTINGS = {
    "@jupyterlab/apputils-extension:notification": {"fetchNews": "false", "checkForUpdates": False},
    # On a subshell, an edit could reach the kernel after the cell that was run next.
    "@jupyterlab/apputils-extension:kernels-settings": {"commsOverSubshells": "disabled"},
    "@jupyterlab/notebook-extension:tracker": {"windowingMode": "none"},
    "@jupyterlab/docmanager-extension:plugin": {"autosaveInterval": 10},  # the report reads the notebooks from disk
}


class OwnKernel(KernelSpecManager):
    """Whatever kernel a notebook names, it gets the lab's."""

    shared = Unicode(config=True)

    def find_kernel_specs(self) -> dict[str, str]:
        return {"python3": self.shared}

    def get_kernel_spec(self, kernel_name: str) -> KernelSpec:
        return KernelSpec(
            argv=[sys.executable, "-P", "-m", "rslkit.widgets.kernel", "-f", "{connection_file}", "--log-level=ERROR"],
            display_name="Python (rslkit)",
            language="python",
            env={SHARED_VARIABLE: self.shared},
            resource_dir=self.shared,
        )


def serve(
    folder: Path, first: Path, announce: Callable[[str], None], *, port: int | None = None, browser: bool = True
) -> None:
    """Run until the user stops the server. `announce` is given its address; the default port is the first free one."""
    from jupyterlab.labapp import LabApp

    token, start = secrets.token_hex(24), f"/lab/tree/{first.relative_to(folder).as_posix()}"
    with tempfile.TemporaryDirectory(prefix="rslkit-lab-", ignore_cleanup_errors=True) as name:
        scratch = Path(name)
        (scratch / "unsaved").mkdir()
        (scratch / "overrides.json").write_text(json.dumps(_SETTINGS), encoding="utf-8")
        page = {"rslkitCells": opening_cells(), "disabledExtensions": _DISABLED}
        (scratch / "page_config.json").write_text(json.dumps(page), encoding="utf-8")
        options: dict[str, Any] = {
            "ServerApp.ip": "127.0.0.1",
            "ServerApp.allow_remote_access": False,
            "ServerApp.allow_root": True,
            "ServerApp.base_url": "/",
            "ServerApp.root_dir": folder,
            "ServerApp.open_browser": browser,
            "ServerApp.log_level": "ERROR",
            "ServerApp.kernel_spec_manager_class": f"{__name__}.OwnKernel",
            "ServerApp.tornado_settings": {"websocket_max_message_size": 2 * UPLOAD_LIMIT},
            "LanguageServerManager.autodetect": False,
            "LabApp.log_level": "ERROR",
            "ZMQChannelsWebsocketConnection.limit_rate": False,
            "IdentityProvider.token": token,
            "OwnKernel.shared": scratch / "unsaved",
            "LabApp.default_url": start,
            "LabApp.open_browser": browser,
            "LabApp.app_settings_dir": scratch,
            "LabApp.workspaces_dir": scratch / "workspaces",
            "LabApp.extra_labextensions_path": Path(__file__).with_name("extension"),
            "LabApp.extension_manager": "readonly",
            "LabApp.news_url": None,
            "LabApp.check_for_updates_class": "jupyterlab.NeverCheckForUpdate",
        }
        if port is not None:
            options |= {"ServerApp.port": port, "ServerApp.port_retries": 0}
        server = LabApp.initialize_server(argv=[f"--{key}={value}" for key, value in options.items()])
        announce(f"http://127.0.0.1:{server.port}{start}?token={token}")
        server.start()

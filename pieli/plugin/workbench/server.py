"""The workbench's routes. Only a page that was opened by its own link, on this machine, reaches them."""

import io
import secrets
import threading
import zipfile
from collections.abc import Awaitable, Callable
from pathlib import Path

import msgspec
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import Headers
from starlette.requests import Request
from starlette.responses import FileResponse, HTMLResponse, PlainTextResponse, Response
from starlette.routing import Mount, Route
from starlette.types import ASGIApp, Receive, Scope, Send

from pieli.model.errors import InputError
from pieli.plugin.workbench.bench import Bench
from pieli.plugin.workbench.fields import FieldError
from pieli.text.json_encoding import encode
from pieli.text.messages import message_of

ALL_SHEETS = "drawings.zip"
_PRIVATE = {
    "Cache-Control": "no-store",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
}


class _Order(msgspec.Struct, frozen=True):
    """What the page sends with any action."""

    key: str | None = None
    part: str | None = None
    text: str = ""
    typed: dict[str, str] = {}


def application(bench: Bench, token: str, port: int) -> ASGIApp:
    routes = _Routes(bench)
    mount = Mount(
        f"/{token}",
        routes=[
            Route("/", routes.page),
            Route("/state", routes.state),
            Route("/form", routes.form),
            Route("/member", routes.member),
            Route("/member.{suffix}", routes.member_output),
            Route("/models/{name}", routes.upload, methods=["PUT"]),
            Route("/do/{action}", routes.act, methods=["POST"]),
            Route("/outputs/{name:path}", routes.download),
        ],
    )
    handlers: dict[type[Exception], Callable[[Request, Exception], Awaitable[Response]]] = dict.fromkeys(
        (InputError, OSError, msgspec.DecodeError), routes.refusal
    )
    return _guarded(Starlette(routes=[mount], exception_handlers=handlers), token, port)


def _guarded(app: ASGIApp, token: str, port: int) -> ASGIApp:
    """The Host stops a site that points its own name at this machine, and the Origin stops its forms."""
    hosts = (f"127.0.0.1:{port}", f"localhost:{port}")

    async def guard(scope: Scope, receive: Receive, send: Send) -> None:
        headers = Headers(scope=scope)
        own_origin = f"http://{headers.get('host')}"
        is_allowed = (
            headers.get("host") in hosts
            and headers.get("origin", own_origin) == own_origin
            and secrets.compare_digest(scope["path"].lstrip("/").partition("/")[0].encode(), token.encode())
        )
        refusal = PlainTextResponse("Open the workbench by the link that pieli open printed.", 403, _PRIVATE)
        await (app if is_allowed else refusal)(scope, receive, send)

    return guard


class _Routes:
    def __init__(self, bench: Bench) -> None:
        self._bench = bench
        self._one_at_a_time = threading.Lock()

    def page(self, request: Request) -> Response:
        return HTMLResponse(self._bench.page(), headers=_PRIVATE)

    def state(self, request: Request) -> Response:
        return _json(self._bench.state())

    def form(self, request: Request) -> Response:
        return _json(self._bench.form(request.query_params.get("key")))

    def member(self, request: Request) -> Response:
        name, kind = (request.query_params.get(key, "") for key in ("name", "kind"))
        return HTMLResponse(self._bench.members.page(name, kind), headers=_PRIVATE)

    def member_output(self, request: Request) -> Response:
        name, suffix = request.query_params.get("name", ""), request.path_params["suffix"]
        if (content := self._bench.members.output(name, f".{suffix}")) is None:
            return PlainTextResponse("There is no such output.", 404, _PRIVATE)
        return Response(content, headers=_PRIVATE, media_type="application/octet-stream")

    async def upload(self, request: Request) -> Response:
        name, project = request.path_params["name"], self._bench.project
        upload = project.place_for_upload(name)
        try:
            with upload.open("wb") as file:
                async for chunk in request.stream():
                    file.write(chunk)
            await self._alone(lambda: project.add_model(name, upload))
        finally:
            upload.unlink(missing_ok=True)
        return _json({})

    async def act(self, request: Request) -> Response:
        order, bench = msgspec.json.decode(await request.body() or b"{}", type=_Order), self._bench
        actions: dict[str, Callable[[], None]] = {
            "check": bench.check,
            "cancel": bench.cancel,
            "undo": bench.undo,
            "write": bench.write,
            "drop": lambda: bench.project.drop_model(order.text),
            "decide": lambda: bench.decide(order.key, order.typed),
            "remedy": lambda: bench.apply_remedy(order.key or "", order.text),
            "accept": lambda: bench.accept(order.key or "", order.part, order.text),
            "member": lambda: bench.members.save(order.key or "", order.text, order.typed),
            "withdraw": lambda: bench.withdraw(order.key or ""),
        }
        if request.path_params["action"] not in actions:
            return PlainTextResponse("There is no such action.", 404, _PRIVATE)
        await self._alone(actions[request.path_params["action"]])
        return _json({})

    def download(self, request: Request) -> Response:
        name, outputs = request.path_params["name"], self._bench.project.outputs()
        if name == ALL_SHEETS:
            sheets = {name: file for name, file in outputs.items() if name.endswith(".dxf")}
            return Response(_zipped(sheets), headers=_PRIVATE, media_type="application/zip")
        if name not in outputs:
            return PlainTextResponse("There is no such output.", 404, _PRIVATE)
        return FileResponse(outputs[name], headers=_PRIVATE, filename=outputs[name].name)

    async def refusal(self, request: Request, error: Exception) -> Response:
        """Bad input is an answer for the page to show, so a browser is not told of a failed request."""
        errors = error.errors if isinstance(error, FieldError) else {"": message_of(error)}
        return _json({"errors": {key: self._bench.said(text) for key, text in errors.items()}})

    async def _alone(self, action: Callable[[], None]) -> None:
        def locked() -> None:
            with self._one_at_a_time:
                action()

        await run_in_threadpool(locked)


def _json(content: object) -> Response:
    return Response(encode(content), headers=_PRIVATE, media_type="application/json")


def _zipped(files: dict[str, Path]) -> bytes:
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, file in files.items():
            archive.write(file, name)
    return data.getvalue()

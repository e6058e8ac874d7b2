"""The routes that an LMS knows: login, launch and our keys."""

import secrets
from typing import Annotated, Any
from urllib.parse import urlencode

import httpx
from fastapi import APIRouter, Form, Query, Request
from fastapi.responses import HTMLResponse, RedirectResponse, Response
from pydantic import BaseModel, Field

from grader.web.lti.arrival import welcome
from grader.web.lti.launch import LOGIN_LIFETIME, check_launch, refused, use_once
from grader.web.pages import render
from grader.web.refusal import Refusal
from grader.web.service import Service
from grader.web.settings import SETTINGS_FILE

LOGIN_PATH, LAUNCH_PATH, KEYS_PATH = "/lti/login", "/lti/launch", "/lti/jwks"
_PROBE_PATH = "/lti/cookie-check"

_LOGIN: dict[str, Any] = {
    "status_code": 303,
    "response_class": RedirectResponse,
    "responses": {
        303: {"description": "On to the LMS's authorisation address."},
        400: {"description": "The LMS is not registered."},
        422: {"description": "A field is missing."},
    },
}
_LAUNCH_ANSWERS: dict[int | str, dict[str, Any]] = {
    200: {"description": "An instructor picks an assignment."},
    303: {"description": "On to the student's or the instructor's page."},
    401: {"description": "The launch breaks a rule, which the page names."},
    403: {"description": "The course, the deployment or the person is not let in."},
    404: {"description": "The assignment is not served."},
    503: {"description": "The LMS's keys could not be fetched, or the disk is full."},
}


class Login(BaseModel):
    iss: str = Field(description="The LMS's issuer.")
    login_hint: str = Field(max_length=4096, description="Sent back unchanged.")
    lti_message_hint: str | None = Field(None, max_length=16384, description="Sent back unchanged.")
    client_id: str | None = Field(None, description="Needed where one issuer has several registrations.")


def login_routes(service: Service) -> APIRouter:
    router = APIRouter()

    @router.get(KEYS_PATH, responses={200: {"description": "A JSON Web Key Set."}})
    def get_our_keys() -> dict[str, list[dict[str, str]]]:
        """The public keys with which an LMS checks what we sign."""
        return service.keys.published()

    @router.get(LOGIN_PATH, **_LOGIN)
    def log_in(request: Request, login: Annotated[Login, Query()]) -> Response:
        """Start an LTI 1.3 launch."""
        return _begin(service, request, login)

    @router.post(LOGIN_PATH, **_LOGIN)
    def log_in_by_form(request: Request, login: Annotated[Login, Form()]) -> Response:
        """Start an LTI 1.3 launch."""
        return _begin(service, request, login)

    @router.get(_PROBE_PATH, include_in_schema=False)
    def check_cookies(request: Request, login: Annotated[Login, Query()]) -> Response:
        if service.cookies.get(request, "probe") is not None:
            return _to_platform(service, login)
        address = f"{service.settings.url or ''}{LOGIN_PATH}?{_query(login)}"
        return HTMLResponse(render("new_window.html", address=address))

    @router.post(LAUNCH_PATH, response_class=HTMLResponse, responses=_LAUNCH_ANSWERS)
    def launch(
        request: Request,
        id_token: Annotated[str, Form(description="Signed by the LMS.")] = "",
        state: Annotated[str, Form(description="As our login sent it.")] = "",
        error: Annotated[str, Form(description="Why the LMS sent no token.")] = "",
    ) -> Response:
        """Finish an LTI 1.3 launch, of an assignment or of deep linking."""
        login = service.cookies.get(request, f"login-{state}")
        platform = service.settings.platform(login["issuer"], login["client_id"]) if login else None
        if login is None or platform is None:
            raise refused("its login has expired, or was not begun in this browser")
        if error:
            raise refused(f'the LMS said "{error[:100]}"')
        keys = service.platform_keys[platform]
        checked = check_launch(id_token, platform, keys, login["nonce"], service.settings.url or "")
        use_once(service.database, login["nonce"])
        response = welcome(service, checked, f"{service.settings.url}{LAUNCH_PATH}")
        service.cookies.remove(response, f"login-{state}", LAUNCH_PATH)
        return response

    return router


def _query(login: Login) -> str:
    return urlencode(login.model_dump(exclude_none=True))


def _begin(service: Service, request: Request, login: Login) -> Response:
    if request.headers.get("sec-fetch-dest") != "iframe" or not service.settings.platforms:
        return _to_platform(service, login)
    # A browser may refuse cookies in a frame. Find out now: Moodle answers each login only once.
    response = RedirectResponse(f"{service.settings.url}{_PROBE_PATH}?{_query(login)}", 303)
    service.cookies.put(response, "probe", _PROBE_PATH, {}, LOGIN_LIFETIME)
    return response


def _to_platform(service: Service, login: Login) -> Response:
    platform = service.settings.platform(login.iss, login.client_id or None)
    if platform is None:
        raise Refusal(
            400,
            "This LMS is not connected to the grader. Whoever runs the grader can compare "
            f"the issuer and client id of its registration with those in {SETTINGS_FILE}.",
        )
    state, nonce = secrets.token_urlsafe(24), secrets.token_urlsafe(24)
    fields = {
        "scope": "openid",
        "response_type": "id_token",
        "response_mode": "form_post",
        "prompt": "none",
        "client_id": platform.client_id,
        "redirect_uri": f"{service.settings.url}{LAUNCH_PATH}",
        "state": state,
        "nonce": nonce,
        **login.model_dump(include={"login_hint", "lti_message_hint"}, exclude_none=True),
    }
    response = RedirectResponse(str(httpx.URL(platform.auth_url).copy_merge_params(fields)), 303)
    values = {"issuer": platform.issuer, "client_id": platform.client_id, "nonce": nonce}
    service.cookies.put(response, f"login-{state}", LAUNCH_PATH, values, LOGIN_LIFETIME)
    return response

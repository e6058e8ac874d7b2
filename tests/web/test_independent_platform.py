"""The whole of LTI against lti1p3platform, a platform that others wrote. Only its storage is ours."""

import json

from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat, PublicFormat
from lti1p3platform.ltiplatform import LTI1P3PlatformConfAbstract
from lti1p3platform.message_launch import LTIAdvantageMessageLaunchAbstract
from lti1p3platform.oidc_login import OIDCLoginAbstract
from lti1p3platform.registration import Registration
from lti1p3platform.request import Request
from lti1p3platform.score import UpdateScoreStatus
from lti1p3platform.service_connector import AssignmentsGradesService

from tests.web.servers import Peer
from tests.web.small_course import eventually
from tests.web.stand_ins import ROLE, TOOL, forms_in, private_key, web
from tests.web.visits import hand_in


class Configuration(LTI1P3PlatformConfAbstract):
    def init_platform_config(self):
        key = private_key("first")
        public = key.public_key().public_bytes(Encoding.PEM, PublicFormat.SubjectPublicKeyInfo)
        private = key.private_bytes(Encoding.PEM, PrivateFormat.PKCS8, NoEncryption())
        self._registration = (
            Registration()
            .set_iss("https://platform.test")
            .set_client_id("client-1")
            .set_deployment_id("deployment-1")
            .set_oidc_login_url(f"{TOOL}/lti/login")
            .set_launch_url(f"{TOOL}/lti/launch")
            .set_deeplink_launch_url(f"{TOOL}/lti/launch")
            .set_platform_public_key(public.decode())
            .set_platform_private_key(private.decode())
        )

    def get_registration_by_params(self):
        return self._registration


class Login(OIDCLoginAbstract):
    def set_lti_message_hint(self, hint):
        self._lti_message_hint = hint

    def get_redirect(self, url):
        return url


class Launch(LTIAdvantageMessageLaunchAbstract):
    def render_launch_form(self, launch_data):
        return launch_data


class Incoming(Request):
    def build_metadata(self, call):
        body = json.loads(call.body) if call.body else None
        return {"method": call.method, "get_data": call.query, "headers": call.headers, "json": body}


class Grades(AssignmentsGradesService):
    create_lineitem = delete_lineitem = find_lineitem = find_lineitems = get_results = update_lineitem = None

    def update_score(self, line_item_id, score):
        self.stored.append(score)
        return UpdateScoreStatus.CREATED


class Platform(Peer):
    def __init__(self):
        super().__init__()
        self.configuration, self.picked, self.scores = Configuration(), [], []

    def registration(self):
        urls = "".join(f'{name}_url = "{self.url}/{name}"\n' for name in ("auth", "jwks", "token"))
        ids = 'client_id = "client-1"\ndeployments = ["deployment-1"]\ncourses = ["*"]\n'
        return f'[[platforms]]\nissuer = "https://platform.test"\n{ids}{urls}'

    def open(self, browser, user, purpose):
        self.configuration.get_registration().set_tool_key_set(self.tool_keys)
        login = Login(None, self.configuration)
        login.set_lti_message_hint(purpose)
        onward = browser.get(login.initiate_login(user), follow_redirects=False)
        launch = web.get(onward.headers["location"]).json()
        return browser.post(launch.pop("launch_url"), data=launch)

    def answer(self, call):
        if call.path == "/jwks":
            return 200, self.configuration.get_jwks()
        if call.path == "/token":
            return 200, self.configuration.get_access_token(call.form)
        if call.path == "/picked":
            self.picked += self.configuration.validate_deeplinking_resp(call.form)
            return 200, ""
        if call.path == "/auth":
            return 200, self._launch(call).lti_launch()
        assert call.path == "/items/1/scores"
        grades = Grades(Incoming(call), self.configuration, f"{self.url}/items", f"{self.url}/items/1")
        grades.stored = self.scores
        return grades.handle_update_score("1").code, ""

    def _launch(self, call):
        launch = Launch(Incoming(call), self.configuration)
        if call.query["lti_message_hint"] == "pick":
            launch.set_user_data(call.query["login_hint"], [f"{ROLE}Instructor"])
            return launch.set_dl(f"{self.url}/picked")
        launch.set_user_data(call.query["login_hint"], [f"{ROLE}Learner"], "Sample Student 7")
        launch.set_resource_link_claim("link-1")
        launch.set_custom_parameters_claim(self.picked[0]["custom"])
        return launch.set_ags(f"{self.url}/items", f"{self.url}/items/1")


def test_from_login_to_a_stored_score(serve):
    with Platform() as platform:
        browser = serve(lms=platform, others=["hw4"])
        action, fields = forms_in(platform.open(browser, "900", "pick").text)[0]
        web.post(action, data=fields).raise_for_status()
        report = hand_in(browser, platform.open(browser, "007", "work"), u="12", energy="7.2 kJ", K="s")
        assert "Sample Student 7" in report.text
        [score] = eventually(lambda: platform.scores)
        browser.stop()
    assert (score["userId"], score["scoreGiven"], score["scoreMaximum"]) == ("007", 2, 4)

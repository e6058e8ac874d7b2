import pytest

from grader.model.errors import GraderError
from grader.web.catalogue import Catalogue
from grader.web.lti.tool_keys import load_keys
from grader.web.service import running_service
from grader.web.settings import load_settings
from tests.web.small_course import write_assignment

URL = 'url = "https://grader.test"\n'
PLATFORM = """[[platforms]]
issuer = "https://lms.test"
client_id = 10000000000042
auth_url = "https://lms.test/auth"
jwks_url = "https://lms.test/jwks"
token_url = "https://lms.test/token"
"""


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("format = 2\nnew = 1", "format 2"),
        ('calback = "https://lms.test"', 'line 1: calback: unknown key. Did you mean "callback"'),
        ('callback = "http://lms.test/results"', "https://"),
        ('callback = "http://127.0.0.1.lms.test/"', "https://"),
        ('url = "grader.test"', "https://"),
        ('url = "https://grader.test:port"', "https://"),
        ("limits.uploads_per_minute = 0", "at least 1"),
        (PLATFORM, "url: missing"),
        (URL + PLATFORM + 'student_id = "e-mail"', 'Did you mean "email"'),
        (URL + PLATFORM + PLATFORM, "listed twice"),
        (URL + PLATFORM.replace("https://lms.test/jwks", "http://lms.test/jwks"), "line 6"),
    ],
)
def test_a_fault_in_the_settings_is_named(tmp_path, text, cause):
    (tmp_path / "server.toml").write_text(text)
    with pytest.raises(GraderError) as refusal:
        load_settings(tmp_path, {})
    assert cause in str(refusal.value)


@pytest.mark.parametrize("secret", ["whsec_", "whsec_not base64!", "pass-word", "whsec_é"])
def test_a_secret_that_is_not_base64_is_refused_without_being_shown(tmp_path, secret):
    with pytest.raises(GraderError, match="GRADE_HOOK_SECRET must be") as refusal:
        load_settings(tmp_path, {"GRADE_HOOK_SECRET": secret})
    assert "pass-word" not in str(refusal.value)


def test_a_login_needs_a_client_id_only_where_the_issuer_has_several(tmp_path):
    for text, is_found in ((PLATFORM, True), (PLATFORM + PLATFORM.replace("42", "43"), False)):
        (tmp_path / "server.toml").write_text(URL + text)
        settings = load_settings(tmp_path, {})
        assert settings.platform("https://lms.test", "10000000000042")
        assert bool(settings.platform("https://lms.test", None)) == is_found


@pytest.mark.parametrize(
    ("text", "cause"),
    [(URL + PLATFORM, "grade serve setup"), ('callback = "https://lms.test"', "GRADE_CALLBACK_SECRET")],
)
def test_the_server_does_not_start_without_what_it_must_sign_with(tmp_path, text, cause):
    (tmp_path / "server.toml").write_text(text)
    service = running_service(tmp_path, [write_assignment(tmp_path)], (), load_settings(tmp_path, {}))
    with pytest.raises(GraderError, match=cause), service:
        pass


def test_a_damaged_key_is_named(tmp_path):
    (tmp_path / "keys").mkdir()
    (tmp_path / "keys" / "1.pem").write_text("half a key")
    with pytest.raises(GraderError, match=r"1\.pem"):
        load_keys(tmp_path)


def test_two_assignments_cannot_share_a_folder(tmp_path):
    paths = [write_assignment(tmp_path / "a"), write_assignment(tmp_path / "b", id="HW3")]
    with pytest.raises(GraderError, match="another assignment has the id"):
        Catalogue(paths, (), tmp_path)

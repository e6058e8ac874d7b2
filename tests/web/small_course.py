"""A course of one problem whose answers can be worked out by eye."""

import base64
import json
import time
import uuid
from datetime import UTC, datetime

from standardwebhooks.webhooks import Webhook

SECRET = "whsec_" + base64.b64encode(b"a secret for the tests, and no other use").decode()

PROBLEM = """
format = 1
title = "A spring"
statement = 'A spring of stiffness $k = {{ k }}$ N/m is fixed at one end and pulled with 1200 N.'
[symbols]
s = { domain = "positive", unit = "N/m", meaning = "stiffness of any spring" }
[parameters]
k = { value = "100", unit = "N/m", domain = "positive", variants = ["100", "200", "300", "400", "600"] }
[parts.u]
prompt = 'Find the extension.'
answer = "1200/k"
unit = "m"
solution = 'Divide the force by the stiffness.'
[parts.energy]
prompt = 'Find the stored energy.'
answer = "720000/k"
unit = "J"
follows = "600*u"
[parts.K]
prompt = 'Give the element matrix of a spring of stiffness $s$.'
answer = "s*[[1, -1], [-1, 1]]"
[parts.facts]
prompt = 'Which hold for that matrix?'
options = { a = "It is symmetric.", b = "It can be inverted.", c = "Its rows add up to zero." }
answer = ["a", "c"]
select_all = true
"""
RIGHT = {"u": "12", "energy": "7200", "K": "s*[1 -1; -1 1]", "facts": "a, c"}


def write_assignment(folder, settings="", id="hw3"):
    problem = folder / "bank" / "spring" / "problem.toml"
    problem.parent.mkdir(parents=True, exist_ok=True)
    problem.write_text(PROBLEM, encoding="utf-8")
    path = folder / f"{id}.toml"
    heading = (
        f'id = "{id}"\ntitle = "Springs"\nproblems = ["spring"]\nbank = "bank"\nrulings = "rulings.csv"\n'
    )
    path.write_text(heading + settings, encoding="utf-8")
    return path


def write_ruling(folder, student, part, answer, score):
    rows = f"student,problem,part,answer,score,reason\n{student},spring,{part},{answer},{score},Fair enough\n"
    (folder / "rulings.csv").write_text(rows, encoding="utf-8")


def answer_file(score=4, **answers):
    """A CSV file whose first `score` parts are right."""
    chosen = dict(list(RIGHT.items())[:score]) | answers
    rows = "".join(f'spring,{part},"{answer}"\n' for part, answer in chosen.items())
    return f"problem,part,answer\n{rows}".encode()


def hook_body(file=None, /, **fields):
    content = base64.b64encode(answer_file() if file is None else file).decode()
    return json.dumps(
        {"assignment": "hw3", "student": "007", "filename": "a.csv", "content": content} | fields
    )


def signed(body, id=None, secret=SECRET, age=0):
    id, moment = id or f"msg_{uuid.uuid4().hex}", int(time.time()) - age
    signature = Webhook(secret).sign(id, datetime.fromtimestamp(moment, UTC), body)
    return {"webhook-id": id, "webhook-timestamp": str(moment), "webhook-signature": signature}


def post(client, body, **signing):
    return client.post("/hooks/submissions", content=body, headers=signed(body, **signing))


def eventually(look):
    """The first true value. The limit only ends a test that has failed anyway."""
    limit = time.monotonic() + 90
    while not (found := look()):
        assert time.monotonic() < limit, "it never happened"
        time.sleep(0.02)
    return found


def result_of(client, receipt):
    assert receipt.status_code == 202, receipt.text
    path = "/results/" + receipt.json()["result_url"].rpartition("/")[2]
    response = eventually(lambda: (found := client.get(path)).status_code != 202 and found)
    assert response.status_code == 200, response.text
    return response.json()


def marked(client, file=None, /, **fields):
    return result_of(client, post(client, hook_body(file, **fields)))

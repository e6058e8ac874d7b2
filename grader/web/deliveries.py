"""The queue of grades on their way to a gradebook or callback.

Each destination holds one grade for a student, so a newer grade replaces one that still waits.
"""

import json
import sqlite3
import time
from collections.abc import Mapping
from dataclasses import dataclass, fields

from grader.web.database import Database

CALLBACK = "callback"
TRIES_BEFORE_SHOWN = 3
COLUMN_GONE = "The LMS has no such column. If the link was made anew, have the student open the new one."

_LATEST_UPLOAD = """
    SELECT max(number) FROM uploads WHERE assignment = d.assignment AND student = d.student AND NOT faulty
"""
# A gradebook takes only scores; the callback also hears that an upload could not be marked.
_WANTED = f"(d.destination = '{CALLBACK}' OR u.score IS NOT NULL)"
_QUEUE = """
    UPDATE deliveries
    SET (upload, entry, notices, score, max_score) =
            (SELECT number, entry, notices, score, max_score FROM uploads WHERE number = :upload),
        sequence = max(sequence + 1, cast(:now * 1000 AS INTEGER)),
        next_try = max(:now, last_try + 1), tries = 0, stamp = NULL
    WHERE number = :delivery AND coalesce(upload, 0) <= :upload
"""


@dataclass(frozen=True, slots=True)
class Delivery:
    number: int
    assignment: str
    sender: str
    student: str
    destination: str
    address: str  # JSON
    upload: int
    entry: str | None  # JSON
    notices: str  # JSON
    score: float | None
    max_score: float | None
    sequence: int
    tries: int
    stamp: float | None
    delivered_upload: int | None
    error: str | None
    receipt: str


@dataclass(frozen=True, slots=True)
class Change:
    """A grade that differs from the one that was last queued for a destination."""

    delivery: int
    upload: int
    student: str
    destination: str
    old_score: float | None
    old_max_score: float | None
    score: float | None
    max_score: float | None


class Undelivered(Exception):
    """`restamp` says that the grade surely did not land, and would fail again with the same time on it."""

    def __init__(self, cause: str, retry_after: float = 0, restamp: bool = False) -> None:
        super().__init__(cause)
        self.retry_after = retry_after
        self.restamp = restamp


def _deliveries(database: Database, condition: str, *values: object) -> list[Delivery]:
    query = "SELECT d.*, u.receipt FROM deliveries d JOIN uploads u ON u.number = d.upload"
    rows = database.rows(f"{query} WHERE d.next_try IS NOT NULL AND {condition}", values)
    return [Delivery(*(row[field.name] for field in fields(Delivery))) for row in rows]


def add_destination(
    connection: sqlite3.Connection,
    assignment: str,
    sender: str,
    student: str,
    destination: str,
    address: Mapping[str, str],
) -> None:
    connection.execute(
        """INSERT INTO deliveries (assignment, sender, student, destination, address) VALUES (?, ?, ?, ?, ?)
           ON CONFLICT (assignment, sender, destination) DO UPDATE SET address = excluded.address""",
        (assignment, sender, student, destination, json.dumps(address)),
    )


def drop_gone(connection: sqlite3.Connection, assignment: str, student: str) -> None:
    query = "DELETE FROM deliveries WHERE assignment = ? AND student = ? AND error = ?"
    connection.execute(query, (assignment, student, COLUMN_GONE))


def addresses(connection: sqlite3.Connection, assignment: str, student: str) -> list[dict[str, str]]:
    query = "SELECT address FROM deliveries WHERE assignment = ? AND student = ? AND destination != ?"
    return [json.loads(row[0]) for row in connection.execute(query, (assignment, student, CALLBACK))]


def queue_newest(connection: sqlite3.Connection, assignment: str, student: str) -> None:
    """Queue the student's newest upload, once it is marked, wherever it has not been queued before."""
    rows = connection.execute(
        f"""SELECT d.number, u.number FROM deliveries d
            JOIN uploads u ON u.number = ({_LATEST_UPLOAD}) AND u.marked_with IS NOT NULL
            WHERE d.assignment = ? AND d.student = ? AND coalesce(d.upload, 0) < u.number AND {_WANTED}""",
        (assignment, student),
    ).fetchall()
    for delivery, upload in rows:
        connection.execute(_QUEUE, {"delivery": delivery, "upload": upload, "now": time.time()})


def changed_grades(database: Database, assignment: str, edition: str) -> list[Change]:
    rows = database.rows(
        f"""SELECT d.number, u.number, d.student, d.destination, d.score, d.max_score, u.score, u.max_score
            FROM deliveries d JOIN uploads u ON u.number = ({_LATEST_UPLOAD})
            WHERE d.assignment = ? AND u.marked_with = ? AND {_WANTED}
              AND (d.score IS NOT u.score OR d.max_score IS NOT u.max_score)
            ORDER BY d.student, d.number""",
        (assignment, edition),
    )
    return [Change(*row) for row in rows]


def stale_grades(database: Database, assignment: str, edition: str) -> list[str]:
    """Who was sent a grade and now has none, where nothing can be sent to say so."""
    rows = database.rows(
        f"""SELECT DISTINCT d.student FROM deliveries d LEFT JOIN uploads u ON u.number = ({_LATEST_UPLOAD})
            WHERE d.assignment = ? AND d.score IS NOT NULL
              AND (u.number IS NULL OR (u.marked_with = ? AND NOT {_WANTED}))
            ORDER BY d.student""",
        (assignment, edition),
    )
    return [row[0] for row in rows]


def queue_changes(database: Database, changes: list[Change]) -> None:
    with database.writing() as connection:
        for change in changes:
            connection.execute(
                _QUEUE, {"delivery": change.delivery, "upload": change.upload, "now": time.time()}
            )


def due(database: Database, now: float, most: int) -> list[Delivery]:
    return _deliveries(database, "d.next_try <= ? ORDER BY d.next_try LIMIT ?", now, most)


def failing(database: Database, assignment: str) -> list[Delivery]:
    condition = "d.assignment = ? AND d.error IS NOT NULL AND d.tries >= ? ORDER BY d.student"
    return _deliveries(database, condition, assignment, TRIES_BEFORE_SHOWN)


def count_waiting(database: Database, assignment: str) -> int:
    query = "SELECT count(*) FROM deliveries WHERE assignment = ? AND next_try IS NOT NULL"
    return int(database.rows(query, (assignment,))[0][0])


def retry_now(database: Database, assignment: str) -> None:
    with database.writing() as connection:
        connection.execute(
            "UPDATE deliveries SET next_try = min(next_try, ?) WHERE assignment = ? AND tries > 0",
            (time.time(), assignment),
        )


def begin_try(database: Database, delivery: Delivery, stamp: float) -> bool:
    """Note the stamp first, so that a try cut short by a crash is repeated as it was. False if outdated."""
    with database.writing() as connection:
        update = connection.execute(
            """UPDATE deliveries SET stamp = ?, tries = tries + 1, last_try = ?
               WHERE number = ? AND sequence = ? AND tries = ? AND next_try <= ?""",
            (stamp, time.time(), delivery.number, delivery.sequence, delivery.tries, time.time()),
        )
        return update.rowcount == 1


def end_try(database: Database, delivery: Delivery, failure: Undelivered | None, pause: float) -> None:
    now = time.time()
    this_grade = "WHERE number = :number AND sequence = :sequence"
    values = {"number": delivery.number, "sequence": delivery.sequence, "upload": delivery.upload, "now": now}
    with database.writing() as connection:
        # Moodle compares whole seconds, so a grade that came meanwhile waits for the next one.
        connection.execute(
            """UPDATE deliveries SET last_try = :now, next_try = max(next_try, :now + 1)
               WHERE number = :number""",
            values,
        )
        if failure is None:
            connection.execute(
                "UPDATE deliveries SET delivered_upload = :upload WHERE number = :number", values
            )
            connection.execute(f"UPDATE deliveries SET next_try = NULL, error = NULL {this_grade}", values)
        else:
            connection.execute(
                f"""UPDATE deliveries SET next_try = :now + :pause, error = :error,
                    stamp = CASE WHEN :restamp THEN NULL ELSE stamp END {this_grade}""",
                {**values, "pause": pause, "error": str(failure), "restamp": failure.restamp},
            )

"""What a student has typed so far, kept so that a closed tab loses nothing. It is never marked."""

import sqlite3
from collections.abc import Mapping

from grader.web.database import Database
from grader.web.lti.sessions import Session


def drafts_of(database: Database, session: Session) -> dict[str, str]:
    query = "SELECT part, answer FROM drafts WHERE assignment = ? AND student = ?"
    return {row[0]: row[1] for row in database.rows(query, (session.served.id, session.student.id))}


def keep_drafts(database: Database, session: Session, answers: Mapping[str, str]) -> bool:
    """False on a full disk, which must not stop the typing."""
    rows = [(session.served.id, session.student.id, part, answer) for part, answer in answers.items()]
    try:
        with database.writing() as connection:
            connection.executemany("INSERT OR REPLACE INTO drafts VALUES (?, ?, ?, ?)", rows)
    except sqlite3.OperationalError:
        return False
    return True

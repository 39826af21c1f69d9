"""fill_trac.py ENVIRONMENT ISSUES: enter invented issues through Trac's own model."""

import json
import sys
from datetime import datetime
from pathlib import Path

from trac.env import Environment
from trac.ticket.model import Ticket

TYPES = {"bug": "defect", "feature": "enhancement", "support": "task"}
PRIORITIES = {"low": "minor", "normal": "major", "high": "critical", "urgent": "critical", "immediate": "blocker"}
OPEN = {"new": "new", "in_progress": "accepted", "feedback": "reopened"}
NOT_FIXED = ("invalid", "duplicate", "worksforme", "wontfix")

environment = Environment(sys.argv[1])
for number, issue in enumerate(json.loads(Path(sys.argv[2]).read_text())):
    ticket = Ticket(environment)
    ticket.populate({"summary": issue["title"], "reporter": "pat", "version": issue["version"]})
    ticket["type"], ticket["priority"] = TYPES[issue["kind"]], PRIORITIES[issue["priority"]]
    ticket["status"] = OPEN.get(issue["stage"], "new")
    ticket.insert(when=datetime.fromisoformat(issue["created"]))
    if issue["stage"] not in OPEN:
        ticket["status"] = "closed"
        ticket["resolution"] = NOT_FIXED[number % len(NOT_FIXED)] if issue["stage"] == "rejected" else "fixed"
        ticket.save_changes("pat", when=datetime.fromisoformat(issue["closed"]))

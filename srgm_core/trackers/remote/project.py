"""What a tracker says of a project as a whole."""

from dataclasses import dataclass
from datetime import datetime


@dataclass(frozen=True)
class Project:
    """None stands for what the tracker did not say."""

    # The tracker's own id, which outlasts a rename and does not pass to whoever takes the name.
    id: str | None = None
    archived: bool | None = None
    stars: int | None = None
    # The last push on GitHub, and the last activity of any kind on GitLab.
    last_activity: datetime | None = None
    # GitLab counts the open issues, and GitHub the open issues and pull requests together.
    open_issues: int | None = None
    open_with_pulls: int | None = None

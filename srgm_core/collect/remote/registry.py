"""The collectors, by tracker."""

from srgm_core.collect.remote.bugzilla import BugzillaCollector
from srgm_core.collect.remote.collector import Collector
from srgm_core.collect.remote.github import GitHubCollector
from srgm_core.collect.remote.gitlab import GitLabCollector
from srgm_core.collect.remote.jira import JiraCollector
from srgm_core.collect.remote.sourceforge import SourceForgeCollector

COLLECTORS: dict[str, type[Collector]] = {
    "jira": JiraCollector,
    "bugzilla": BugzillaCollector,
    "github": GitHubCollector,
    "gitlab": GitLabCollector,
    "sourceforge": SourceForgeCollector,
}

"""The formats that are read."""

from srgm_core.dependencies.lists.formats import cargo, cyclonedx, go, maven, npm, python_projects, requirements, spdx

# Tried in order: the plainer a format's marks, the later it stands.
FORMATS = (
    cyclonedx.CYCLONEDX_JSON,
    cyclonedx.CYCLONEDX_XML,
    spdx.SPDX_3,
    spdx.SPDX_JSON,
    spdx.SPDX_TAG_VALUE,
    npm.PACKAGE_LOCK,
    npm.PACKAGE_JSON,
    maven.POM,
    go.GO_MOD,
    cargo.CARGO_LOCK,
    python_projects.UV_LOCK,
    python_projects.PYPROJECT,
    python_projects.POETRY_LOCK,
    requirements.REQUIREMENTS,
)

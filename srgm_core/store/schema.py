"""The store's format. A change is a new entry in MIGRATIONS; a released entry is never edited."""

from collections.abc import Callable

from duckdb import CatalogException, DuckDBPyConnection

_ISSUE_COLUMNS = """
    key VARCHAR, summary VARCHAR, type VARCHAR, status VARCHAR, category VARCHAR, resolution VARCHAR,
    priority VARCHAR, components VARCHAR, labels VARCHAR, versions VARCHAR,
    created TIMESTAMP, updated TIMESTAMP, resolved TIMESTAMP
"""


def _create(db: DuckDBPyConnection) -> None:
    # No indexes: writers take turns and check keys themselves, and an index would triple an import's time.
    db.execute(f"""
        CREATE TABLE srgm_format (version INTEGER NOT NULL);
        INSERT INTO srgm_format VALUES (0);
        CREATE TABLE components (
            id VARCHAR, name VARCHAR, tracker VARCHAR, origin VARCHAR, revision VARCHAR, read_at TIMESTAMP,
            size BIGINT, notes VARCHAR[], cut_short VARCHAR, partial BOOLEAN,
            counted VARCHAR[], ignored VARCHAR[], address VARCHAR, collected_from TIMESTAMP
        );
        CREATE TABLE issues (component VARCHAR, {_ISSUE_COLUMNS});
        CREATE TABLE count_series (component VARCHAR, defects BIGINT[], effort DOUBLE[], unit VARCHAR, start DATE);
        CREATE TABLE weekly_counts (component VARCHAR, week DATE, reported BIGINT, resolved BIGINT);
        CREATE TABLE release_dates (component VARCHAR, version VARCHAR, released DATE, by_user BOOLEAN);
        CREATE TABLE mappings (signature VARCHAR, columns VARCHAR);
        CREATE TABLE collections (
            name VARCHAR, tracker VARCHAR, address VARCHAR, since TIMESTAMP, began TIMESTAMP, cursor VARCHAR,
            fetched BIGINT
        );
        CREATE TABLE staged_issues (name VARCHAR, {_ISSUE_COLUMNS});
        CREATE TABLE scenarios (
            name VARCHAR, source VARCHAR, settings VARCHAR, title VARCHAR, verdict VARCHAR, headline VARCHAR,
            reason VARCHAR, saved_at TIMESTAMP
        );
        CREATE TABLE decisions (
            id VARCHAR, source VARCHAR, choice VARCHAR, note VARCHAR, result VARCHAR, product_version VARCHAR,
            recorded_at TIMESTAMP
        );
    """)


def _add_history_and_identity(db: DuckDBPyConnection) -> None:
    # An earlier collection keeps its as-of date until it is refreshed, so that its scenarios keep their verdicts.
    # A decision whose component is gone is tied to none, and so to no later one of that name.
    db.execute("""
        ALTER TABLE components ADD left_words VARCHAR[] DEFAULT [];
        ALTER TABLE components ADD rejected_words VARCHAR[] DEFAULT [];
        ALTER TABLE components ADD absent VARCHAR[] DEFAULT [];
        ALTER TABLE components ADD observed_until DATE;
        ALTER TABLE components ADD complete_from DATE;
        ALTER TABLE components ADD older_cursor VARCHAR;
        ALTER TABLE components ADD archived BOOLEAN DEFAULT false;
        ALTER TABLE components ADD used_token BOOLEAN DEFAULT false;
        ALTER TABLE components ADD web_address VARCHAR;
        ALTER TABLE components ADD cut_end VARCHAR;
        ALTER TABLE components ADD claimed BIGINT;
        ALTER TABLE collections ADD newest_first BOOLEAN DEFAULT false;
        ALTER TABLE collections ADD complete_from DATE;
        ALTER TABLE collections ADD used_token BOOLEAN DEFAULT false;
        ALTER TABLE decisions ADD component VARCHAR;
        UPDATE components SET web_address = address;
        UPDATE decisions SET component = components.id FROM components WHERE components.name = decisions.source;
    """)


def _add_plans_and_needs(db: DuckDBPyConnection) -> None:
    db.execute("CREATE TABLE unreleased (component VARCHAR, version VARCHAR, by_user BOOLEAN)")
    db.execute("""
        ALTER TABLE components ADD stars BIGINT;
        ALTER TABLE components ADD last_activity DATE;
        ALTER TABLE components ADD project_id VARCHAR;
        ALTER TABLE components ADD older_pages BIGINT;
        ALTER TABLE components ADD has_old_open BOOLEAN DEFAULT false;
        ALTER TABLE components ADD open_cursor VARCHAR;
        ALTER TABLE components ADD open_pulls BIGINT;
        ALTER TABLE components ADD open_checked DATE;
        ALTER TABLE components ADD shortfall BIGINT[];
        ALTER TABLE components ADD gaps BIGINT[];
        ALTER TABLE components ADD gaps_accepted_to BIGINT;
        ALTER TABLE collections ADD project_id VARCHAR;
        ALTER TABLE collections ADD older_pages BIGINT;
    """)
    db.execute("""
        CREATE TABLE packages (
            purl VARCHAR, type VARCHAR, namespace VARCHAR, name VARCHAR, versions VARCHAR, links VARCHAR,
            looked_up TIMESTAMP, known BOOLEAN, newest VARCHAR, deprecated BOOLEAN, deprecation_reason VARCHAR,
            archived BOOLEAN, dependents BIGINT
        );
        CREATE TABLE package_ties (
            purl VARCHAR, type VARCHAR, namespace VARCHAR, name VARCHAR, address VARCHAR, tracker VARCHAR,
            component VARCHAR, by_user BOOLEAN, confirmed BOOLEAN, shared BOOLEAN
        );
        CREATE TABLE confirmed_trackers (address VARCHAR);
    """)
    db.execute("ALTER TABLE components ADD kept_options VARCHAR")
    db.execute("""
        CREATE TABLE products (name VARCHAR, file_name VARCHAR, read_at TIMESTAMP, purls VARCHAR, content VARCHAR);
        CREATE TABLE product_trackers (product VARCHAR, address VARCHAR);
        CREATE TABLE checkups (
            product VARCHAR, is_dated BOOLEAN, key VARCHAR, component VARCHAR, content VARCHAR, listed VARCHAR
        );
    """)


def _add_fixes(db: DuckDBPyConnection) -> None:
    db.execute("""
        CREATE TABLE histories (
            component VARCHAR, repository VARCHAR, by_user BOOLEAN, paused BOOLEAN, note VARCHAR,
            traced_from VARCHAR, refs VARCHAR, has_releases BOOLEAN, commits BLOB, arrived BLOB
        );
    """)
    db.execute("""
        ALTER TABLE issues ADD fix_versions VARCHAR;
        ALTER TABLE staged_issues ADD fix_versions VARCHAR;
        ALTER TABLE components ADD pull_links VARCHAR;
        ALTER TABLE collections ADD pull_links VARCHAR;
    """)


def _add_sightings_and_touches(db: DuckDBPyConnection) -> None:
    db.execute("""
        CREATE TABLE sightings (
            address VARCHAR, tracker VARCHAR, seen_at TIMESTAMP, issues VARCHAR, project_id VARCHAR, archived BOOLEAN,
            last_activity DATE
        );
    """)
    # The user has touched what they have renamed, dated, given rules, or read since the last scan.
    db.execute("""
        CREATE TABLE touched_trackers AS SELECT DISTINCT address FROM components
        WHERE address IN (SELECT address FROM product_trackers) AND (
            NOT contains(address || '/', '/' || regexp_replace(name, ' [0-9]+$', '') || '/')
            OR len(counted || ignored || left_words || rejected_words) > 0
            OR id IN (
                SELECT component FROM release_dates WHERE by_user UNION SELECT component FROM unreleased WHERE by_user
                UNION SELECT component FROM histories WHERE by_user)
            OR read_at > (
                SELECT max(try_cast(regexp_extract(content, '"scanned_at":"([^"]*)"', 1) AS TIMESTAMP)) FROM products))
    """)


# Entry n takes a store from format n to format n + 1.
MIGRATIONS: list[Callable[[DuckDBPyConnection], None]] = [
    _create,
    _add_history_and_identity,
    _add_plans_and_needs,
    _add_fixes,
    _add_sightings_and_touches,
]


def format_of(db: DuckDBPyConnection) -> int | None:
    """0 for a database with no tables; None for one that is not a store."""
    try:
        return db.execute("SELECT max(version) FROM srgm_format").fetchall()[0][0]
    except CatalogException:
        return None if db.execute("SHOW TABLES").fetchall() else 0


def begin_migrated(db: DuckDBPyConnection) -> int:
    """Begin a transaction, and within it bring the database up to today's format. Returns the format that it had."""
    version = format_of(db) or 0
    db.begin()
    for migration in MIGRATIONS[version:]:
        migration(db)
        db.execute("UPDATE srgm_format SET version = version + 1")
    return version

import pytest

from harness import BACKENDS, ROOT, SERVERS, Database, missing
from servers import Server


@pytest.fixture
def connect(tmp_path):
    """Makes fresh databases, and removes them afterwards."""
    made = []

    def make(backend, name=None):
        made.append(Database(backend, tmp_path, name))
        return made[-1]

    yield make
    for database in reversed(made):
        database.close()


@pytest.fixture(params=BACKENDS)
def every(request, connect):
    """Each server, on each of its drivers."""
    return connect(request.param)


@pytest.fixture(params=SERVERS)
def db(request, connect):
    return connect(request.param)


@pytest.fixture(params=["mysql", "mariadb"])
def mysql(request, connect):
    """Today's Oracle MySQL, and MariaDB."""
    return connect(request.param)


@pytest.fixture
def mariadb(connect):
    return connect("mariadb")


@pytest.fixture
def sqlite(connect):
    return connect("sqlite")


@pytest.fixture
def server():
    """Starts servers for one test: server(OPTION...), or server(OPTION..., kind=MySQLServer)."""
    started = []
    yield lambda *options, kind=Server: started.append(kind(*options)) or started[-1]
    for one in started:
        one.close()


@pytest.fixture
def data():
    """The public data sets, which are kept beside the checkout."""
    folder = ROOT.parent / "shared/data"
    return folder if folder.is_dir() else missing("../shared/data")


def pytest_collection_modifyitems(items):
    """The sanitizers are slow, so a test runs under them on today's MySQL. If the server is its one parameter, it also
    does on those that take other code: PostgreSQL, SQLite and ODBC. The release build runs the rest. A test with
    further parameters counts as slow on all servers but MySQL and SQLite."""
    for item in items:
        parameters = item.callspec.params if hasattr(item, "callspec") else {}
        backend = parameters.get("db") or parameters.get("every") or parameters.get("mysql")
        repeats = (backend in ("mariadb", "mysql57") or (backend not in (None, "mysql") and len(parameters) > 1)
                   or parameters.get("seed", 0) > 1)
        if backend not in (None, "mysql", "sqlite") and len(parameters) > 1:
            item.add_marker(pytest.mark.slow)
        if not item.get_closest_marker("slow") and not repeats:
            item.add_marker(pytest.mark.sanitized)

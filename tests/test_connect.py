"""TLS, passwords, option files and login paths, with either client library."""

import os
import shutil
import subprocess
from types import SimpleNamespace

import pytest

from harness import hornview
from servers import MySQLServer, Server, make_certificate, mysql_home, run

pytestmark = pytest.mark.client

ORACLES_LIBRARY = os.environ.get("HORNVIEW_TEST_CLIENT") == "oracle"
ROUTES = ["native", "odbc"]
PASSWORD = "se cr\\et"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """A server without TLS, and one of each kind with a certificate that `good` has signed.
    The account `careful` needs TLS, and `anyone` does not."""
    folder = tmp_path_factory.mktemp("tls")
    good, other = make_certificate(folder, "good"), make_certificate(folder, "other")
    tls = [f"--ssl-cert={make_certificate(folder, 'host', 'good')}", f"--ssl-key={folder}/host.key"]
    servers = {}
    try:
        servers["mysql"] = MySQLServer(*tls)
        servers["mariadb"] = Server(*tls)
        servers["plain"] = Server("--skip-ssl", "--general-log", "--log-output=TABLE")
        for one in servers.values():
            one.sql("DELETE FROM mysql.user WHERE user = ''", "FLUSH PRIVILEGES", "CREATE DATABASE shop",
                    "CREATE USER anyone", "GRANT SELECT ON *.* TO anyone")
        for one in (servers["mysql"], servers["mariadb"]):
            one.sql("CREATE USER careful REQUIRE SSL", "GRANT SELECT ON *.* TO careful")
        servers["mysql"].sql("CREATE USER sha IDENTIFIED WITH caching_sha2_password BY 'se cr\\\\et'", "GRANT SELECT ON *.* TO sha")
        yield SimpleNamespace(good=good, other=other, **servers)
    finally:
        for one in servers.values():
            one.close()


@pytest.fixture(params=["mysql", "mariadb"])
def secure(request, site):
    return getattr(site, request.param)


@pytest.fixture
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    return tmp_path


def log_in(one, user, *options, route="native", host="127.0.0.1", status=0):
    address = ["--odbc", f"Driver=MariaDB Unicode;SERVER={host};PORT={one.port}"] if route == "odbc" else ["-h", host, "-P", one.port]
    files = [] if any(str(option).startswith("--defaults") for option in options) else ["--no-defaults"]
    return hornview("list", *files, *address, "-u", user, "-D", "shop", *options, status=status).stderr


def write(path, *lines):
    path.write_text("\n".join(lines) + "\n")
    return path


def option_file(folder, *lines):
    return ["--defaults-file", write(folder / "my.cnf", "[client]", *lines)]


@pytest.mark.parametrize("route", ROUTES)
def test_tls_is_preferred(site, secure, route):
    assert log_in(secure, "careful", route=route) == ""
    assert log_in(site.plain, "anyone", route=route) == ""
    log_in(site.plain, "anyone", "--ssl-mode", "PREFERRED", "--ssl-ca", site.good, route=route)
    log_in(secure, "careful", "--ssl-mode", "DISABLED", "--ssl-ca", site.good, route=route, status=3)


@pytest.mark.parametrize("route", ROUTES)
def test_a_required_tls_mode_never_falls_back(site, secure, route):
    def attempt(one, host, mode, authority, status):
        log_in(one, "careful", "--ssl-mode", mode, *(["--ssl-ca", authority] if authority else []), route=route, host=host, status=status)
    for mode in ("REQUIRED", "VERIFY_CA", "VERIFY_IDENTITY"):
        attempt(secure, "127.0.0.1", mode, None if mode == "REQUIRED" else site.good, 0)
        attempt(site.plain, "127.0.0.1", mode, None if mode == "REQUIRED" else site.good, 3)
    attempt(secure, "127.0.0.1", "VERIFY_CA", site.other, 3)
    attempt(secure, "127.0.0.1", "VERIFY_IDENTITY", site.other, 3)
    attempt(secure, "127.1", "VERIFY_CA", site.good, 0)  # the same address, by a name that is not in the certificate
    attempt(secure, "127.1", "VERIFY_IDENTITY", site.good, 3)
    hornview("list", "--odbc", f"Driver=MariaDB Unicode;UID=careful;SERVER=127.0.0.1;PORT={site.plain.port}", "--ssl-mode", "REQUIRED", status=3)
    assert site.plain.sql("SELECT * FROM mysql.general_log WHERE command_type = 'Connect' AND argument LIKE '%careful%'") == ()


def test_a_failed_handshake_leads_to_plain_text_only_by_default(site, server):
    old = server(f"--ssl-cert={site.good.parent}/host.pem", f"--ssl-key={site.good.parent}/host.key", "--tls-version=TLSv1.1")
    old.sql("CREATE DATABASE shop")
    for route in ROUTES:
        assert log_in(old, "root", route=route).count("going on without TLS") == 1
        log_in(old, "root", "--ssl-mode", "PREFERRED", route=route, status=3)


@pytest.mark.parametrize("line", ["ssl-mode=REQUIRED", "ssl_mode = 'required' # always", "loose-ssl-mode=REQUIRED", "ssl-verify-server-cert"])
def test_an_option_file_can_require_tls(site, tmp_path, line):
    options = option_file(tmp_path, line, f"ssl-ca={site.good}")
    log_in(site.mysql, "careful", *options)
    assert "needs TLS" in log_in(site.plain, "anyone", *options, status=3)
    log_in(site.plain, "anyone", *options, "--ssl-mode", "PREFERRED")


def test_the_other_tls_keys_of_an_option_file_hold(site, tmp_path):
    for line in ("ssl-mode=DISABLED", "skip-ssl", "ssl=0"):
        assert "Access denied" in log_in(site.mysql, "careful", *option_file(tmp_path, line), status=3)
    wrong = option_file(tmp_path, f"ssl-ca={site.other}")
    log_in(site.mysql, "anyone", *wrong, status=3)
    log_in(site.mysql, "anyone", *wrong, "--ssl-ca", site.good)
    log_in(site.mysql, "anyone", *option_file(tmp_path, "ssl-mode=VERIFY_IDENTITY"), "--ssl-ca", site.good, host="127.1", status=3)
    assert "my.cnf:2: ssl-mode is" in log_in(site.mysql, "anyone", *option_file(tmp_path, "ssl-mode=REQUIRD"), status=2)
    foreign = "ssl-fp" if ORACLES_LIBRARY else "tls-ciphersuites"
    assert f"sets {foreign}, which hornview cannot apply" in log_in(site.mysql, "anyone", *option_file(tmp_path, f"{foreign}=x"))


def test_an_option_file_reaches_the_library(site, tmp_path):
    options = option_file(tmp_path, "protocol=tcp", "max_allowed_packet=64M", "compress", "init-command=SELECT 'from the file'", "no-beep")
    assert log_in(site.plain, "anyone", *options, host="localhost") == ""
    assert site.plain.sql("SELECT 1 FROM mysql.general_log WHERE argument = 'SELECT ''from the file'''")


def test_each_source_of_options_beats_the_one_before(site, home):
    def user(*options):
        refusal = hornview("list", "-h", "127.0.0.1", "-P", site.mysql.port, *options, status=3).stderr
        return refusal.split("'")[1]
    (home / "conf.d").mkdir()
    write(home / "conf.d/a.cnf", "[client]", "user=included", "[mysqldump]", "user=foreign")
    options = ["--defaults-extra-file", write(home / "extra.cnf", "[client]", "user=extra")]
    assert user(*options) == "extra"
    write(home / ".my.cnf", f"!includedir {home}/conf.d", "[hornview_prod]", "user=suffixed")
    assert user(*options) == "included"
    options += ["--defaults-group-suffix", "_prod"]
    assert user(*options) == "suffixed"
    run(mysql_home() / "bin/mysql_config_editor", "set", "--login-path=reports", "--user=stored")
    options += ["--login-path", "reports"]
    assert user(*options) == "stored"
    options += ["--config", write(home / "my.ini", "user = ini")]
    assert user(*options) == "ini"
    assert user(*options, "-u", "flag") == "flag"


def test_a_login_path_is_a_whole_login(site, home):
    assert "cannot read" in hornview("list", "--login-path", "reports", status=2).stderr
    subprocess.run([mysql_home() / "bin/mysql_config_editor", "set", "--login-path=reports", "--user=sha", "--host=127.0.0.1",
                    f"--port={site.mysql.port}", "--password"], input=PASSWORD + "\n", text=True, check=True, start_new_session=True)
    hornview("list", "--no-defaults", "--login-path", "reports", "-D", "shop")
    assert "no login path 'report'" in hornview("list", "--login-path", "report", status=2).stderr
    stored = home / ".mylogin.cnf"
    stored.write_bytes(stored.read_bytes()[:-3])
    assert "damaged" in hornview("list", "--login-path", "reports", status=2).stderr


def test_an_option_that_cannot_be_followed_is_refused(site, tmp_path):
    for option in ("--defaults-extra-file", "--server-public-key-path"):
        assert "absent: cannot read" in log_in(site.mysql, "anyone", option, tmp_path / "absent", status=2)
    for option in ("--defaults-extra-file", "--defaults-group-suffix", "--login-path"):
        assert "ODBC connection reads no" in log_in(site.mysql, "anyone", option, "x", route="odbc", status=2)


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize("options", [[], ["--ssl-mode=REQUIRED"], ["--ssl-mode=DISABLED"], ["--ssl-mode=DISABLED", "--get-server-public-key"]])
def test_caching_sha2_password_works_with_a_cold_cache_and_a_warm_one(site, route, options):
    site.mysql.sql("FLUSH PRIVILEGES")  # empties the cache
    for _ in range(2):
        assert log_in(site.mysql, "sha", f"-p{PASSWORD}", *options, route=route) == ""
    assert "Access denied" in log_in(site.mysql, "sha", "-pwrong", *options, route=route, status=3)


@pytest.mark.parametrize("route", ROUTES)
def test_the_named_public_key_is_the_one_that_is_used(site, tmp_path, route):
    right, wrong = shutil.copy(site.mysql.folder / "data/public_key.pem", tmp_path), tmp_path / "wrong.pem"
    run("openssl", "genrsa", "-out", tmp_path / "wrong.key", "2048")
    run("openssl", "rsa", "-in", tmp_path / "wrong.key", "-pubout", "-out", wrong)
    site.mysql.sql("FLUSH PRIVILEGES")
    for key, status in ((wrong, 3), (right, 0)):
        log_in(site.mysql, "sha", f"-p{PASSWORD}", "--ssl-mode=DISABLED", "--server-public-key-path", key, route=route, status=status)


def test_asking_for_the_key_can_be_forbidden_or_the_library_says_that_it_cannot(site):
    site.mysql.sql("FLUSH PRIVILEGES")
    said = log_in(site.mysql, "sha", f"-p{PASSWORD}", "--ssl-mode=DISABLED", "--no-get-server-public-key", status=3 if ORACLES_LIBRARY else 0)
    assert "--server-public-key-path" in said


@pytest.mark.parametrize("spelling", [r"se cr\et", r'"se\scr\\et" # quoted', r"'se cr\et'"])
def test_a_password_in_an_option_file_has_quotes_and_escapes(site, tmp_path, spelling):
    assert log_in(site.mysql, "sha", *option_file(tmp_path, f"password = {spelling}")) == ""


@pytest.mark.parametrize("route", ROUTES)
def test_a_failure_of_tls_names_its_own_cause(site, route):
    assert "cannot read nope.pem, which ssl-ca names" in log_in(site.mysql, "anyone", "--ssl-ca", "nope.pem", route=route, status=3)
    for mode in ("VERIFY_CA", "VERIFY_IDENTITY"):
        said = log_in(site.mysql, "anyone", "--ssl-ca", site.other, "--ssl-mode", mode, route=route, status=3)
        assert "certificate" in said and "needs TLS" not in said

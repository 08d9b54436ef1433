"""Servers of a test's own: to restart, to encrypt, to replicate and to shard."""

import getpass
import os
import select
import shutil
import socket
import socketserver
import subprocess
import tempfile
import threading
import time
from pathlib import Path

import pymysql

from harness import missing


def wait_for(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (outcome := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)
    return outcome


def run(*command):
    subprocess.run(command, check=True, capture_output=True)


class Server:
    """MariaDB, on a socket and on a port of the loopback address."""

    backend = "mariadb"
    replica = "SLAVE"  # its word in START, STOP and SHOW
    lag_privilege = "SLAVE MONITOR"
    set_delay = "CHANGE MASTER TO MASTER_DELAY = {}"

    def __init__(self, *options):
        self.folder = Path(tempfile.mkdtemp(prefix="hornview."))
        self.socket = str(self.folder / "sock")
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            self.port = probe.getsockname()[1]
        place = ["--no-defaults", f"--user={getpass.getuser()}", f"--datadir={self.folder}/data", f"--tmpdir={self.folder}",
                 "--innodb-buffer-pool-size=32M"]
        self.command = self.install(place, options) + [
            f"--socket={self.socket}", f"--port={self.port}", "--bind-address=127.0.0.1", f"--server-id={self.port}", *options]
        self.start()

    def install(self, place, options):
        """Makes the data folder, and returns the command that serves it."""
        place = [*place, "--innodb-log-file-size=8M", "--loose-debug-no-sync"]
        run("mariadb-install-db", *place, "--skip-test-db", "--auth-root-authentication-method=normal")
        return [shutil.which("mariadbd", path=f"{os.environ['PATH']}:/usr/sbin"), *place, "--character-set-server=utf8mb4"]

    def start(self):
        self.process = subprocess.Popen(self.command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        wait_for(self.answers)

    def answers(self):
        try:
            return self.sql("SELECT 1")
        except pymysql.Error:
            assert self.process.poll() is None, "the server has stopped"
            return False

    def sql(self, *statements):
        with pymysql.connect(unix_socket=self.socket, user="root", autocommit=True) as connection:
            cursor = connection.cursor()
            for statement in statements:
                cursor.execute(statement)
            return cursor.fetchall()

    def follow(self, primary):
        self.sql(f"CHANGE MASTER TO MASTER_HOST = '127.0.0.1', MASTER_PORT = {primary.port}, MASTER_USER = 'root'", "START SLAVE")

    def catch_up(self, primary):
        name, position = primary.sql("SHOW MASTER STATUS")[0][:2]
        assert self.sql(f"SELECT MASTER_POS_WAIT('{name}', {position}, 60)")[0][0] >= 0

    def kill(self):
        self.process.kill()
        self.process.wait()

    def close(self):
        self.kill()
        shutil.rmtree(self.folder)


class MySQLServer(Server):
    """Today's Oracle MySQL."""

    backend = "mysql"
    replica = "REPLICA"
    lag_privilege = "REPLICATION CLIENT"
    set_delay = "CHANGE REPLICATION SOURCE TO SOURCE_DELAY = {}"

    def install(self, place, options):
        home = mysql_home()
        command = [home / "bin/mysqld", *place, f"--basedir={home}/root/usr", f"--lc-messages-dir={home}/root/usr/share/mysql",
                   f"--plugin-dir={home}/root/usr/lib/mysql/plugin", "--loose-mysqlx=OFF", "--secure-file-priv=NULL", "--sync-binlog=0",
                   "--innodb-flush-log-at-trx-commit=2", "--innodb-doublewrite=OFF", "--innodb-flush-method=nosync",
                   "--innodb-redo-log-capacity=16M"]
        run(*command, *(option for option in options if option.startswith("--lower-case")), "--initialize-insecure")
        return command

    def follow(self, primary):
        self.sql(f"CHANGE REPLICATION SOURCE TO SOURCE_HOST = '127.0.0.1', SOURCE_PORT = {primary.port}, SOURCE_USER = 'root'",
                 "START REPLICA")

    def catch_up(self, primary):
        name, position = primary.sql("SHOW BINARY LOG STATUS")[0][:2]
        assert self.sql(f"SELECT SOURCE_POS_WAIT('{name}', {position}, 60)")[0][0] >= 0


def mysql_home():
    """Where build-aux/unpack-mysql has put Oracle's programs."""
    return Path(os.environ.get("HORNVIEW_TEST_MYSQL_HOME") or missing("mysql"))


def make_certificate(folder, name, signer=None):
    """NAME.pem and NAME.key: an authority's or, with a signer, those of the address 127.0.0.1."""
    signing = ["-CA", folder / f"{signer}.pem", "-CAkey", folder / f"{signer}.key", "-addext", "subjectAltName=IP:127.0.0.1,DNS:127.0.0.1",
               "-addext", "basicConstraints=CA:FALSE"] if signer else []
    run("openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:prime256v1", "-nodes", "-days", "2", "-subj", f"/CN={name}",
        "-keyout", folder / f"{name}.key", "-out", folder / f"{name}.pem", *signing)
    return folder / f"{name}.pem"


class StrictGrammar(socketserver.ThreadingUnixStreamServer):
    """A socket in front of a MySQL server, on which a statement with `phrase` is a syntax error."""

    daemon_threads = True

    def __init__(self, path, server_socket, phrase):
        super().__init__(str(path), None)
        self.server_socket, self.phrase = server_socket, phrase.encode()
        threading.Thread(target=self.serve_forever, daemon=True).start()

    def finish_request(self, client, _address):
        with socket.socket(socket.AF_UNIX) as upstream:
            upstream.connect(self.server_socket)
            while True:
                source = select.select([client, upstream], [], [])[0][0]
                if not (data := source.recv(1 << 16)):
                    return
                if source is client:
                    upstream.sendall(data.replace(self.phrase, b"?" * len(self.phrase)))
                else:
                    client.sendall(data)

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()

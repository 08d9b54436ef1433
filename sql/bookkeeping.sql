-- hornview's own tables, as on MySQL. Elsewhere LONGTEXT is TEXT. docs/publishing.md explains them.

CREATE TABLE IF NOT EXISTS hornview_runs (
    run_id BIGINT NOT NULL PRIMARY KEY,
    name VARCHAR(64) NOT NULL,
    format_version INTEGER NOT NULL,
    view_name VARCHAR(64) NOT NULL,
    task LONGTEXT NOT NULL,
    settings LONGTEXT NOT NULL,
    started_at VARCHAR(32) NOT NULL,
    finished_at VARCHAR(32) NOT NULL,
    outcome VARCHAR(16) NOT NULL,
    result LONGTEXT NOT NULL
) /*!50500 ENGINE = InnoDB CHARACTER SET utf8mb4 COLLATE utf8mb4_bin */;

CREATE TABLE IF NOT EXISTS hornview_rules (
    name VARCHAR(64) NOT NULL,
    run_id BIGINT NOT NULL,
    position INTEGER NOT NULL,
    clause LONGTEXT NOT NULL,
    view_name VARCHAR(64) NOT NULL,
    positives BIGINT NOT NULL,
    negatives BIGINT NOT NULL,
    PRIMARY KEY (run_id, position)
) /*!50500 ENGINE = InnoDB CHARACTER SET utf8mb4 COLLATE utf8mb4_bin */;

CREATE TABLE IF NOT EXISTS hornview_candidates (
    name VARCHAR(64) NOT NULL,
    run_id BIGINT NOT NULL,
    candidate BIGINT NOT NULL,
    rule_position INTEGER NOT NULL,
    clause LONGTEXT NOT NULL,
    positives BIGINT NOT NULL,
    negatives BIGINT NOT NULL,
    PRIMARY KEY (run_id, candidate)
) /*!50500 ENGINE = InnoDB CHARACTER SET utf8mb4 COLLATE utf8mb4_bin */;

CREATE TABLE IF NOT EXISTS hornview_objects (
    name VARCHAR(64) NOT NULL PRIMARY KEY,
    owner VARCHAR(64) NOT NULL,
    fingerprint VARCHAR(64),
    definition LONGTEXT
) /*!50500 ENGINE = InnoDB CHARACTER SET utf8mb4 COLLATE utf8mb4_bin */;

CREATE TABLE IF NOT EXISTS hornview_steps (
    view_name VARCHAR(64) NOT NULL,
    position INTEGER NOT NULL,
    phase VARCHAR(16) NOT NULL,
    statement LONGTEXT NOT NULL,
    PRIMARY KEY (view_name, position)
) /*!50500 ENGINE = InnoDB CHARACTER SET utf8mb4 COLLATE utf8mb4_bin */;

CREATE TABLE IF NOT EXISTS hornview_progress (
    name VARCHAR(64) NOT NULL PRIMARY KEY,
    state LONGTEXT NOT NULL
) /*!50500 ENGINE = InnoDB CHARACTER SET utf8mb4 COLLATE utf8mb4_bin */;

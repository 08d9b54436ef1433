-- Refreshes the fixpoint tables behind a view, on MySQL and MariaDB:
--
--     CALL hornview_refresh('vw_ancestor_2Args');
--
-- The statements come from hornview_steps, and run with the caller's privileges. hornview installs
-- these procedures itself; src/db/script.c is the same loop in the client. Like a DDL
-- statement, the call first commits the caller's open transaction.

DELIMITER //

CREATE PROCEDURE hornview_run_phase(wanted_view VARCHAR(64) CHARACTER SET utf8mb4,
                                    wanted_phase VARCHAR(16) CHARACTER SET utf8mb4,
                                    OUT new_rows BIGINT)
    SQL SECURITY INVOKER COMMENT 'hornview, edition 3'
BEGIN
    DECLARE at_position INTEGER DEFAULT -1;
    DECLARE at_phase VARCHAR(16) CHARACTER SET utf8mb4;
    DECLARE complaint VARCHAR(128) CHARACTER SET utf8mb4;
    SET new_rows = 0;
    steps: LOOP
        SET at_position = (SELECT MIN(position) FROM hornview_steps
                           WHERE view_name = BINARY wanted_view AND position > at_position
                             AND IF(phase = 'count', 'round', phase) = BINARY wanted_phase);
        IF at_position IS NULL THEN
            LEAVE steps;
        END IF;
        SELECT phase, statement INTO at_phase, @hornview_statement FROM hornview_steps
        WHERE view_name = BINARY wanted_view AND position = at_position;
        IF at_phase = 'check' THEN
            SET @hornview_statement = CONCAT(@hornview_statement, ' INTO @hornview_outgrown');
        END IF;
        PREPARE hornview_step FROM @hornview_statement;
        EXECUTE hornview_step;
        SET new_rows = new_rows + IF(at_phase = 'count', ROW_COUNT(), 0);
        DEALLOCATE PREPARE hornview_step;
        IF at_phase = 'check' AND @hornview_outgrown IS NOT NULL THEN
            SET complaint = LEFT(CONCAT('load or learn ', wanted_view, ' again: it was made before ',
                                        CONVERT(@hornview_outgrown USING utf8mb4), ' was widened'), 128);
            SIGNAL SQLSTATE '45000' SET MESSAGE_TEXT = complaint;
        END IF;
    END LOOP;
END//

CREATE PROCEDURE hornview_limit_rounds(rounds BIGINT UNSIGNED)
    SQL SECURITY INVOKER COMMENT 'hornview, edition 3'
BEGIN
    SET @hornview_rounds = rounds /*M!100202 , max_recursive_iterations = rounds */
                                  /*!80003 , cte_max_recursion_depth = rounds */;
END//

-- Whether a reader with the server's default limit on recursion would not get all of a view's rows.
-- MySQL then fails. MariaDB cuts the result, which shows as a lower count under a lower limit.
CREATE PROCEDURE hornview_is_too_deep(probe LONGTEXT CHARACTER SET utf8mb4, OUT too_deep BOOLEAN)
    SQL SECURITY INVOKER COMMENT 'hornview, edition 3'
BEGIN
    DECLARE rounds BIGINT DEFAULT 0 /*M!100202 + @@GLOBAL.max_recursive_iterations */
                                    /*!80003 + @@GLOBAL.cte_max_recursion_depth */;
    DECLARE whole BIGINT;
    DECLARE CONTINUE HANDLER FOR 3636 SET too_deep = TRUE;
    SET too_deep = FALSE;
    SET @hornview_statement = CONCAT(probe, ' INTO @hornview_count');
    PREPARE hornview_probe FROM @hornview_statement;
    CALL hornview_limit_rounds(GREATEST(rounds, 1));
    EXECUTE hornview_probe;
    SET whole = @hornview_count;
    CALL hornview_limit_rounds(GREATEST(rounds, 1) - 1);
    EXECUTE hornview_probe;
    SET too_deep = too_deep OR whole <> @hornview_count;
    DEALLOCATE PREPARE hornview_probe;
    CALL hornview_limit_rounds(4294967295);
END//

CREATE PROCEDURE hornview_fill(wanted_view VARCHAR(64) CHARACTER SET utf8mb4)
    SQL SECURITY INVOKER COMMENT 'hornview, edition 3'
BEGIN
    DECLARE new_rows BIGINT;
    DECLARE needed VARCHAR(64) CHARACTER SET utf8mb4 COLLATE utf8mb4_bin DEFAULT '';
    DECLARE probe LONGTEXT CHARACTER SET utf8mb4 DEFAULT
        (SELECT MIN(statement) FROM hornview_steps WHERE view_name = BINARY wanted_view AND phase = 'probe');
    DECLARE too_deep BOOLEAN DEFAULT FALSE;
    needs: LOOP
        SET needed = (SELECT MIN(statement) FROM hornview_steps
                      WHERE view_name = BINARY wanted_view AND phase = 'needs' AND statement > needed);
        IF needed IS NULL THEN
            LEAVE needs;
        END IF;
        SET @hornview_needed = (SELECT MIN(view_name) FROM hornview_steps WHERE view_name = needed
                                OR @@lower_case_table_names AND LOWER(view_name) = LOWER(needed));
        IF @hornview_needed IS NOT NULL THEN
            CALL hornview_fill(@hornview_needed);
        END IF;
    END LOOP;

    CALL hornview_run_phase(wanted_view, 'check', new_rows);

    -- A view with a 'probe' step is a recursive view, which is current until it grows too deep.
    IF probe IS NOT NULL THEN
        CALL hornview_is_too_deep(probe, too_deep);
    END IF;
    IF too_deep THEN
        CALL hornview_run_phase(wanted_view, 'table', new_rows);
    END IF;
    IF probe IS NULL OR too_deep THEN
        CALL hornview_run_phase(wanted_view, 'start', new_rows);
        REPEAT
            CALL hornview_run_phase(wanted_view, 'round', new_rows);
        UNTIL new_rows = 0 END REPEAT;
        START TRANSACTION;
        CALL hornview_run_phase(wanted_view, 'finish', new_rows);
        COMMIT;
        CALL hornview_run_phase(wanted_view, 'clean', new_rows);
    END IF;
    IF too_deep THEN
        UPDATE hornview_objects SET fingerprint = NULL WHERE name = BINARY wanted_view;
        CALL hornview_run_phase(wanted_view, 'view', new_rows);
        DELETE FROM hornview_steps WHERE view_name = BINARY wanted_view AND phase = 'probe';
        COMMIT;
    END IF;
END//

CREATE PROCEDURE hornview_refresh(wanted VARCHAR(64) CHARACTER SET utf8mb4)
    SQL SECURITY INVOKER COMMENT 'hornview, edition 3'
BEGIN
    DECLARE old_depth BIGINT DEFAULT @@max_sp_recursion_depth;
    DECLARE old_safe_updates INTEGER DEFAULT @@sql_safe_updates;
    DECLARE old_rounds BIGINT DEFAULT 0 /*M!100202 + @@max_recursive_iterations */
                                        /*!80003 + @@cte_max_recursion_depth */;
    DECLARE wanted_view VARCHAR(64) CHARACTER SET utf8mb4 DEFAULT
        (SELECT MIN(owner) FROM hornview_objects
         WHERE name = BINARY wanted OR name = BINARY CONCAT('vw_', wanted)
            OR @@lower_case_table_names AND BINARY LOWER(name) IN (LOWER(wanted), LOWER(CONCAT('vw_', wanted))));
    DECLARE EXIT HANDLER FOR SQLEXCEPTION
    BEGIN
        ROLLBACK;
        SET max_sp_recursion_depth = old_depth, sql_safe_updates = old_safe_updates;
        CALL hornview_limit_rounds(old_rounds);
        RESIGNAL;
    END;

    -- The steps would commit anyway. Doing it now keeps a failure from undoing the caller's work.
    COMMIT;
    IF wanted_view IS NULL THEN
        SIGNAL SQLSTATE '45000' SET MESSAGE_TEXT = 'hornview made no view of that name';
    END IF;
    -- A recursive view that the steps read must not be cut short.
    SET max_sp_recursion_depth = 64, sql_safe_updates = 0;
    CALL hornview_limit_rounds(4294967295);
    CALL hornview_fill(wanted_view);
    SET max_sp_recursion_depth = old_depth, sql_safe_updates = old_safe_updates;
    CALL hornview_limit_rounds(old_rounds);
END//

-- Refreshes the fixpoint tables behind a view, on MySQL and MariaDB:
--
--     CALL hornview_refresh('vw_ancestor_2Args');
--
-- The statements come from hornview_steps, and run with the caller's privileges. hornview installs
-- these procedures itself; src/db/script.c is the same loop in the client.

DELIMITER //

CREATE PROCEDURE hornview_run_phase(wanted_view VARCHAR(64) CHARACTER SET utf8mb4,
                                    wanted_phase VARCHAR(16) CHARACTER SET utf8mb4,
                                    OUT new_rows BIGINT)
    SQL SECURITY INVOKER
BEGIN
    DECLARE at_position INTEGER DEFAULT -1;
    DECLARE at_phase VARCHAR(16) CHARACTER SET utf8mb4;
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
        PREPARE hornview_step FROM @hornview_statement;
        EXECUTE hornview_step;
        SET new_rows = new_rows + IF(at_phase = 'count', ROW_COUNT(), 0);
        DEALLOCATE PREPARE hornview_step;
    END LOOP;
END//

CREATE PROCEDURE hornview_fill(wanted_view VARCHAR(64) CHARACTER SET utf8mb4)
    SQL SECURITY INVOKER
BEGIN
    DECLARE new_rows BIGINT;
    DECLARE needed VARCHAR(64) CHARACTER SET utf8mb4 COLLATE utf8mb4_bin DEFAULT '';
    needs: LOOP
        SET needed = (SELECT MIN(statement) FROM hornview_steps
                      WHERE view_name = BINARY wanted_view AND phase = 'needs' AND statement > needed);
        IF needed IS NULL THEN
            LEAVE needs;
        END IF;
        CALL hornview_fill(needed);
    END LOOP;

    -- A view with a 'probe' step is a recursive view, which is always current.
    IF NOT EXISTS (SELECT 1 FROM hornview_steps WHERE view_name = BINARY wanted_view AND phase = 'probe') THEN
        CALL hornview_run_phase(wanted_view, 'start', new_rows);
        REPEAT
            CALL hornview_run_phase(wanted_view, 'round', new_rows);
        UNTIL new_rows = 0 END REPEAT;
        START TRANSACTION;
        CALL hornview_run_phase(wanted_view, 'finish', new_rows);
        COMMIT;
        CALL hornview_run_phase(wanted_view, 'clean', new_rows);
    END IF;
END//

CREATE PROCEDURE hornview_refresh(wanted VARCHAR(64) CHARACTER SET utf8mb4)
    SQL SECURITY INVOKER
BEGIN
    DECLARE old_depth BIGINT DEFAULT @@max_sp_recursion_depth;
    DECLARE old_rounds BIGINT DEFAULT 0 /*M!100202 + @@max_recursive_iterations */;
    DECLARE wanted_view VARCHAR(64) CHARACTER SET utf8mb4 DEFAULT
        (SELECT MIN(owner) FROM hornview_objects
         WHERE name = BINARY wanted OR name = BINARY CONCAT('vw_', wanted));
    DECLARE EXIT HANDLER FOR SQLEXCEPTION
    BEGIN
        ROLLBACK;
        SET max_sp_recursion_depth = old_depth /*M!100202 , max_recursive_iterations = old_rounds */;
        RESIGNAL;
    END;

    IF wanted_view IS NULL THEN
        SIGNAL SQLSTATE '45000' SET MESSAGE_TEXT = 'hornview made no view of that name';
    END IF;
    -- A recursive view that the steps read must not be cut short.
    SET max_sp_recursion_depth = 64 /*M!100202 , max_recursive_iterations = 4294967295 */;
    CALL hornview_fill(wanted_view);
    SET max_sp_recursion_depth = old_depth /*M!100202 , max_recursive_iterations = old_rounds */;
END//

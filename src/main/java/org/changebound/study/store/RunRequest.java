package org.changebound.study.store;

import java.util.Set;
import org.changebound.study.estimator.StudyCode;
import org.changebound.study.spec.Study;

/**
 * What a run asks of its directory.
 *
 * @param redo the owners of the code whose stored work is to be replaced
 * @param answerBytes the most that the kept answers may take
 * @param command what a user would type to resume the run
 */
public record RunRequest(
    Study study, StudyCode code, Set<String> redo, long answerBytes, String command) {}

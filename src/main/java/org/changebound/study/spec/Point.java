package org.changebound.study.spec;

import org.changebound.model.Model;
import org.jspecify.annotations.Nullable;

/** One model of a study's sweep, with the SNR that it was made from, if any. */
public record Point(Model model, @Nullable Double snrDb) {}

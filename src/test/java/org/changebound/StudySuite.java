package org.changebound;

import org.junit.platform.suite.api.IncludeClassNamePatterns;
import org.junit.platform.suite.api.SelectPackages;
import org.junit.platform.suite.api.Suite;

/** The study wing's slow tests. A suite stays in one JVM, so their hot code is compiled once. */
@Suite
@SelectPackages("org.changebound.study")
@IncludeClassNamePatterns(".*SlowTest")
class StudySuite {}

package org.changebound;

import org.junit.platform.suite.api.ExcludePackages;
import org.junit.platform.suite.api.IncludeClassNamePatterns;
import org.junit.platform.suite.api.SelectPackages;
import org.junit.platform.suite.api.Suite;

/** All slow tests outside {@link StudySuite}; most of them run the segmenter. */
@Suite
@SelectPackages("org.changebound")
@ExcludePackages("org.changebound.study")
@IncludeClassNamePatterns(".*SlowTest")
class SegmenterSuite {}

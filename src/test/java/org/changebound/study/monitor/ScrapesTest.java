package org.changebound.study.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class ScrapesTest {
  private final Scrapes scrapes = new Scrapes();
  private final List<String> news = new ArrayList<>();

  @Test
  void aRunThatNobodyScrapesDoesNotWait() {
    scrapes.awaitNext(() -> false, news::add);
    assertThat(news).isEmpty();
  }

  @Test
  void aScrapedRunWaitsForOneMoreScrape() {
    scrapes.note();
    var polls = new AtomicInteger();
    scrapes.awaitNext(
        () -> {
          if (polls.incrementAndGet() == 4) {
            scrapes.note();
          }
          return false;
        },
        news::add);
    assertThat(polls).hasValue(4);
    assertThat(news).singleElement().asString().contains("Waiting for Prometheus");
  }
}

package org.changebound.study.bound.limit;

import org.changebound.model.GammaPrior;

/** A one-change problem: so many samples, with the change uniform on first..last. */
public record Window(int length, int first, int last, GammaPrior before, GammaPrior after) {
  int places() {
    return last - first + 1;
  }

  /** A total count near which the series are hardest to tell apart. */
  long hardestTotal() {
    double middle = (first + last) / 2.0;
    double early = middle / (middle + before.beta());
    double late = (length - middle) / (length - middle + after.beta());
    return Math.round(
        length
            * (early * before.alpha() / before.beta() + late * after.alpha() / after.beta())
            / (early + late));
  }
}

package org.changebound.examples;

import java.util.List;
import java.util.Locale;
import org.changebound.Changebound;
import org.changebound.model.Model;

/** Prints the best proven floor on each parameter of the paper's model at 0 dB. */
public final class Floors {
  private Floors() {}

  public static void main(String[] arguments) {
    Model model = Model.of(80, List.of(3.0, 6.0), 0.2);
    for (Changebound.Floor floor : Changebound.floors(model)) {
      System.out.printf(
          Locale.ROOT,
          "%s: RMSE at least %.3f (%s)%n",
          floor.parameter(),
          floor.rmse(),
          floor.source());
    }
  }
}

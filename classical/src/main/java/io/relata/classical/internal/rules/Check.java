package io.relata.classical.internal.rules;

import io.relata.wrappers.shared.Element;
import java.util.Locale;

/** What a rule asks of one feature, before and after. A Boolean is 0 or 1. */
public enum Check {
  IS_ZERO("c_b_neg", "c_n_eq", "%s is false", "%s is 0"),
  IS_POSITIVE("c_b_pos", "c_n_gt", "%s is true", "%s is above 0"),
  BECOMES_ZERO("e_b_neg", "e_n_eq", "makes %s false", "brings %s to 0"),
  BECOMES_POSITIVE("e_b_pos", "e_n_gt", "makes %s true", "leaves %s above 0"),
  STAYS("e_b_bot", "e_n_bot", "keeps %s", "keeps %s"),
  RISES("", "e_n_inc", "", "raises %s"),
  FALLS("", "e_n_dec", "", "lowers %s"),
  DOES_NOT_FALL("", "e_n_inc_bot", "", "does not lower %s"),
  DOES_NOT_RISE("", "e_n_dec_bot", "", "does not raise %s");

  private final String booleanKeyword;
  private final String numberKeyword;
  private final String booleanWording;
  private final String numberWording;

  Check(String booleanKeyword, String numberKeyword, String booleanWording, String numberWording) {
    this.booleanKeyword = booleanKeyword;
    this.numberKeyword = numberKeyword;
    this.booleanWording = booleanWording;
    this.numberWording = numberWording;
  }

  public boolean isCondition() {
    return this == IS_ZERO || this == IS_POSITIVE;
  }

  public boolean holds(int before, int after) {
    return switch (this) {
      case IS_ZERO -> before == 0;
      case IS_POSITIVE -> before > 0;
      case BECOMES_ZERO -> after == 0;
      case BECOMES_POSITIVE -> after > 0;
      case STAYS -> after == before;
      case RISES -> after > before;
      case FALLS -> after < before;
      case DOES_NOT_FALL -> after >= before;
      case DOES_NOT_RISE -> after <= before;
    };
  }

  /** For a feature of some {@linkplain Element#kind kind}; empty if it does not apply to that. */
  public String keyword(char kind) {
    return kind == 'b' ? booleanKeyword : numberKeyword.replace("_n_", "_" + kind + "_");
  }

  String inWords(char kind, String feature) {
    return String.format(Locale.ROOT, kind == 'b' ? booleanWording : numberWording, feature);
  }
}

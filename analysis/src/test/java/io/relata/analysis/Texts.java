package io.relata.analysis;

import io.relata.rddl.RddlDomain;
import io.relata.rddl.RddlInstance;

/** Instances from the few lines that differ. */
final class Texts {
  private Texts() {}

  static RddlInstance instance(String domain, String instance) {
    return RddlDomain.parse("domain", "domain d {" + domain + "}")
        .parseInstance("instance", "instance i { domain = d; discount = 1.0; " + instance + "}");
  }
}

package io.relata.planning.internal.plan;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * Shares work among some improvers: a little for each, and the rest by what each has gained lately.
 */
final class Portfolio implements Improver {
  private static final double EARNED_SHARES = 12;
  private static final double FORGETTING = 0.3;
  // Of the plan's value, for each time that it is played. Less is not worth a larger share.
  private static final double SLIGHT_GAIN = 1e-7;

  private final List<Member> members = new ArrayList<>();

  private static final class Member {
    final Improver improver;
    final double ownShares;
    double gain;
    double work = 1;
    // Its work so far, over its shares at the time.
    double clock;

    Member(Improver improver, double ownShares) {
      this.improver = improver;
      this.ownShares = ownShares;
    }

    double rate() {
      return gain / work;
    }
  }

  Portfolio with(Improver improver, double shares) {
    members.add(new Member(improver, shares));
    return this;
  }

  @Override
  public void advance() {
    members.forEach(member -> member.improver.advance());
  }

  @Override
  public void improve(Scenarios scenarios) {
    Member member = Collections.min(members, Comparator.comparingDouble(other -> other.clock));
    double before = scenarios.value();
    long start = scenarios.problem.meter().steps();
    member.improver.improve(scenarios);
    scenarios.problem.meter().count(1);
    double work = (double) (scenarios.problem.meter().steps() - start);
    // Against the value's size, so that an escape from a disaster is soon forgotten.
    double gain =
        (scenarios.value() - before)
            / (Math.abs(before) + Math.abs(scenarios.value()) + Double.MIN_NORMAL);
    member.gain += FORGETTING * (Math.max(0, gain) - member.gain);
    member.work += FORGETTING * (work - member.work);
    double rates =
        members.stream().mapToDouble(Member::rate).sum()
            + SLIGHT_GAIN / scenarios.problem.steps(scenarios.returns.length);
    member.clock += work / (member.ownShares + EARNED_SHARES * member.rate() / rates);
  }
}

//===- StepCheck.h - What any step of a program must keep -------*- C++ -*-===//

#ifndef MFDC_ANALYSIS_CHECK_STEPCHECK_H
#define MFDC_ANALYSIS_CHECK_STEPCHECK_H

#include "Analysis/Check/Plumbing.h"

namespace mfdc {

/// A step's control inlets, taken at their worst for each question. A cycling
/// or don't-care valve neither carries a flow nor seals one off.
struct Setting {
  explicit Setting(const Step &S);
  std::set<ControlId> Sealing, Blocking;
};

/// Checks valve settings against the flows and the mixing that they are for.
class StepCheck {
public:
  using Paths = ArrayRef<std::vector<Terminal>>;
  /// Whether a flow from the first may also reach the second.
  using MayJoin = function_ref<bool(const Terminal &, const Terminal &)>;

  StepCheck(const Design &D, const Plumbing &Pipes, Violations &Found);

  /// With every inlet pressurised, nothing is joined.
  void checkSealed();
  /// Returns the sets of idle ports and sites that are open to each other.
  std::vector<Terminals> check(const Step &S, Paths Flows,
                               ArrayRef<ModuleId> Mixing, MayJoin Allowed);

  /// Lets later steps close traps.
  void allowTraps() { Manual.clear(); }
  /// Later failures start with When, and point at Loc if it is valid.
  void setContext(std::string NewWhen, SMLoc NewLoc) {
    When = std::move(NewWhen);
    Loc = NewLoc;
  }
  void fail(const char *Rule, const Twine &Message, const Terminal &Near,
            SMLoc At = {});
  std::string names(const Terminals &Set) const;

private:
  void checkFlows(Paths Flows, ArrayRef<Terminals> Passable,
                  ArrayRef<Terminals> Joined, MayJoin Allowed);
  void checkMixing(const Step &S, ModuleId Mixer, ArrayRef<Terminals> Joined);

  const Design &D;
  const Plumbing &Pipes;
  Violations &Found;
  /// The inlets of sieve and trap valves.
  std::set<ControlId> Manual;
  std::string When;
  SMLoc Loc;
};

Terminals terminalsOn(StepCheck::Paths Flows);

} // namespace mfdc

#endif // MFDC_ANALYSIS_CHECK_STEPCHECK_H

//===- StepWriter.h - Flows and stirs as valve states -----------*- C++ -*-===//
//
// The planner speaks of the first lane's ports, loops and operations. The
// writer finds the control lines for them, and repeats each step's work for
// every lane.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_PASSES_METERING_STEPWRITER_H
#define MFDC_PASSES_METERING_STEPWRITER_H

#include "Analysis/AnalysisManager.h"
#include "IR/Design.h"
#include "Passes/Metering/RingTimes.h"
#include <map>
#include <set>

namespace mfdc {

/// In microlitres: about twice what stands in a punched hole below its tube.
constexpr double HoleVolume = 1;

/// What a flow or a stir is part of.
struct StepContext {
  /// The operation that the step runs; invalid if it runs none.
  OperationId Op = {};
  /// The traps whose sieves are closed.
  std::vector<LoopId> Traps = {};
};

class StepWriter {
public:
  /// Each flow and stir lasts Slack times as long as it is planned.
  StepWriter(Design &D, double Slack);

  /// Steps from now on belong to this batch.
  void serve(BatchId B) { Current = B; }
  /// How far from the ring a port's branch meets its manifold, in tracks.
  Length rowOf(ModuleId Port) const { return Branches.at(Port).Row; }

  /// Whether a port is joined to the first ring.
  bool reaches(ModuleId Port) const { return Branches.count(Port); }
  /// Whether a port is opened by a code.
  bool isCoded(ModuleId Port) const;
  /// For the fluid of From, or for the one that it drives out if that is
  /// thicker.
  RingTimes timesFor(ModuleId From, ModuleId To,
                     const Medium &Before = {}) const;

  const Leads &leadsOf(ModuleId Port) const { return Branches.at(Port).Way; }
  /// The nanolitres of buffer that such a flow sends through each lane in a
  /// second.
  double rateOf(AnalysisManager &Analyses, const Pour &P, ModuleId From,
                ModuleId To) const;
  /// The flow, for as long as it takes to carry so much through each lane.
  Pour carrying(AnalysisManager &Analyses, Pour P, ModuleId From, ModuleId To,
                double Nanolitres) const;

  void pour(const Pour &P, ModuleId From, ModuleId To, const StepContext &For);
  /// Shuts the inlet of such a flow and leaves the rest open, so that nothing
  /// is sealed under pressure. With Runs, the operation goes on meanwhile.
  void vent(const Pour &P, double Seconds, ModuleId To, const StepContext &For,
            bool Runs = false);
  /// The lines of the pump, in the order in which they close.
  std::vector<ControlId> pumpLines() const;
  /// The last stir lasts until they have all taken at least so long.
  void pump(ArrayRef<LoopId> Joined, ArrayRef<Stir> Stirs, Millis Least,
            const StepContext &For);
  /// Seals everything while these operations run, and then reads some of them.
  void stand(Millis Time, ArrayRef<OperationId> Running,
             ArrayRef<OperationId> Read = {});

  /// The lines that seal the chip.
  std::set<ControlId> sealing() const { return closedWith({}, false, {}); }

private:
  using Lines = std::set<ControlId>;
  /// How a port joins the first ring.
  struct Branch {
    Lines Gates;
    Length Row = 0;
    Leads Way;
  };

  void findBranches(ChannelId Id, bool IsUpstream, Branch Own);
  Millis durationOf(double Seconds) const;
  /// The lines that seal the chip, but for some loops that are open to the
  /// ring.
  Lines closedWith(ArrayRef<LoopId> Open, bool ClosesBypasses,
                   ArrayRef<LoopId> Traps) const;
  /// The lines that are closed while a flow drains to a port.
  Lines closedFor(const Pour &P, ModuleId To, const StepContext &For) const;
  Lines closedFor(const Pour &P, ModuleId From, ModuleId To,
                  const StepContext &For) const;
  std::vector<OperationId> inAllLanes(ArrayRef<OperationId> Leaders) const;
  void add(Step S, const Lines &Closed);

  Design &D;
  const Assay &A;

  double Slack;
  std::vector<ModuleId> Rings;
  std::map<ValveRef, ControlId> Driver;
  std::map<ModuleId, Branch> Branches;
  BatchId Current;
};

} // namespace mfdc

#endif // MFDC_PASSES_METERING_STEPWRITER_H

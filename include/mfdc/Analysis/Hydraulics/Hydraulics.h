//===- Hydraulics.h - The flow layer as ducts -------------------*- C++ -*-===//
//
// Pads, tubing and open valves have no resistance, and the walls do not give.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_ANALYSIS_HYDRAULICS_HYDRAULICS_H
#define MFDC_ANALYSIS_HYDRAULICS_HYDRAULICS_H

#include "Analysis/AnalysisManager.h"
#include "Analysis/Hydraulics/Ducts.h"
#include "Support/Workers.h"

namespace mfdc {

struct DeepChannels;
struct Part;

constexpr double Nanolitre = 1e-12, Kilopascal = 1e3;

/// Volumes and resistances, for a design whose flow layer is routed and whose
/// valves have inlets.
class Hydraulics {
public:
  explicit Hydraulics(AnalysisManager &Analyses);

  struct Figures {
    Length Drawn = 0;
    double Resistance = 0, Volume = 0;
  };
  Table<Figures, Channel> Channels;
  /// What each site holds between its valves.
  std::map<Terminal, double> SiteVolumes;
  /// All else, but for the pads.
  double DeadVolume = 0;

  struct Gate {
    unsigned Node;
    ControlId Driver;
    ValveRef Valve;
  };
  std::vector<Gate> Gates;

  /// Inlets and drive ports are at the drive pressure, and the others at none.
  SteadyFlow flowIn(const Step &S) const;
  /// The seconds that a task needs, or a netlist's flow to run from end to end.
  double timeOf(const Task &T, const SteadyFlow &Flow) const;
  double timeOf(ArrayRef<Terminal> Path, const SteadyFlow &Flow) const;
  /// A port's node twice, or the nodes at the ends of a site, upstream first.
  std::pair<unsigned, unsigned> endsOf(const Terminal &T,
                                       const SteadyFlow &Flow) const;
  /// What passes a site.
  double flowThrough(const Terminal &Site, const SteadyFlow &Flow) const;
  /// The highest pressure beside a node.
  double pressureAround(unsigned Node, const SteadyFlow &Flow) const;

private:
  Figures addLine(ArrayRef<Point> Points, const Module *Chamber,
                  const DeepChannels &Deep,
                  const std::map<Point, unsigned> &Nodes);
  void findSite(const Terminal &Site,
                const std::map<ValveRef, unsigned> &Seals);
  void findLoopSites(ModuleId Id, const Part &Ring,
                     const std::map<Point, unsigned> &Nodes);

  const Design &D;
  std::vector<Duct> Ducts;
  std::vector<SmallVector<unsigned, 2>> DuctsAt;

  std::map<unsigned, double> Ports;
  std::map<Terminal, std::pair<unsigned, unsigned>> Ends;
};

/// Whether a task moves a portion from site to site, so that any more time
/// takes it too far.
bool isMetered(const Design &D, const Task &T);
/// A time that the fluid needs, with the switching time and maybe the margin.
Millis durationFor(double Seconds, bool HasMargin, const Rules &R);

/// The flows of a whole program.
struct RunFigures {
  explicit RunFigures(AnalysisManager &Analyses,
                      const Workers &Threads = Workers());

  struct StepFigures {
    /// What enters at each port that has a flow, and the mean pressure of each
    /// site that is passed.
    std::map<Terminal, double> Rates, Pressures;
    /// The seconds that the slowest of a netlist's flows needs.
    double Needed = 0;
  };
  std::vector<StepFigures> Steps;
  /// The seconds that each task needs.
  Table<double, Task> Needed;
  /// What each inlet and drive port gives.
  std::map<ModuleId, double> Used;
  /// The highest pressure against each valve while it is closed.
  std::map<ValveRef, double> Loads;
  /// The greatest flow over the least, among the `parallel` modules that one
  /// step fills, and the step that has it.
  double LaneSpread = 1;
  size_t MostUneven = 0;
  /// For each such module, its flow over the mean of its bank's, step by step.
  std::map<ModuleId, std::vector<double>> LaneShares;
};

/// When each task and operation of an assay runs in its program.
struct Spans {
  explicit Spans(const Design &D);

  struct Span {
    Millis Start = 0, End = 0;
  };
  Table<Span, Task> Tasks;
  Table<Span, Operation> Operations;
  Millis End = 0;
};

} // namespace mfdc

#endif // MFDC_ANALYSIS_HYDRAULICS_HYDRAULICS_H

//===- AssignPorts.cpp - Drive and waste ports ----------------------------===//
//
// Algorithm 1 of the Three-stage paper, with its equation 1 and its weights.
// The busiest moments come first. Where no free port is connected to a device
// yet, it gets a new port or a connection to an old one, whichever costs less.
//
//===----------------------------------------------------------------------===//

#include "Passes/Passes.h"
#include "Passes/Synthesis/TripPorts.h"
#include <set>

using namespace llvm;
using namespace mfdc;

/// For a port, a connection, and the most connections of a port and of a
/// device.
constexpr double Alpha = 0.4, Beta = 0.1, Gamma = 0.25, Delta = 0.25;

namespace {
class PortAssigner {
public:
  explicit PortAssigner(Design &D);
  void run();
  size_t connections() const { return Connections; }

private:
  void connect(ModuleId A, ModuleId B);
  double costWith(ModuleId Port, ModuleId Device) const;
  ModuleId choose(ModuleKind Kind, ModuleId Device,
                  const std::set<ModuleId> &Taken);

  Design &D;
  std::vector<Trip> Trips;
  /// The paper's matrix C.
  std::map<ModuleId, std::set<ModuleId>> Neighbours;
  size_t Connections = 0;
};
} // namespace

/// Where a trip leaves for its waste port.
static ModuleId lastStop(const Trip &T) {
  return T.To.isValid() ? T.To : T.From;
}

PortAssigner::PortAssigner(Design &D) : D(D), Trips(D.assay().trips()) {
  for (const Trip &T : Trips) {
    connect(T.From, T.To);
    connect(portsOf(D, T).Drive, T.From);
    connect(portsOf(D, T).Waste, lastStop(T));
  }
}

void PortAssigner::connect(ModuleId A, ModuleId B) {
  if (A.isValid() && B.isValid() && Neighbours[A].insert(B).second) {
    Neighbours[B].insert(A);
    ++Connections;
  }
}

/// Equation 1, were Device connected to Port, or to a new one if that is
/// invalid.
double PortAssigner::costWith(ModuleId Port, ModuleId Device) const {
  bool Adds = !Neighbours.count(Port) || !Neighbours.at(Port).count(Device);
  size_t Ports = !Port.isValid(), MostOfPort = 1, MostOfDevice = 0;
  for (ModuleId M : D.Modules.ids()) {
    size_t Degree = (Neighbours.count(M) ? Neighbours.at(M).size() : 0) +
                    (Adds && (M == Port || M == Device));
    size_t &Most = D.Modules[M].isPort() ? MostOfPort : MostOfDevice;
    Most = std::max(Most, Degree);
    Ports += D.Modules[M].isPort();
  }
  return Alpha * static_cast<double>(Ports) +
         Beta * static_cast<double>(Connections + Adds) +
         Gamma * static_cast<double>(MostOfPort) +
         Delta * static_cast<double>(MostOfDevice);
}

ModuleId PortAssigner::choose(ModuleKind Kind, ModuleId Device,
                              const std::set<ModuleId> &Taken) {
  ModuleId Best;
  double Least = costWith(Best, Device);
  for (ModuleId M : D.Modules.ids())
    if (D.Modules[M].Kind == Kind && !Taken.count(M))
      if (double Cost = costWith(M, Device); Cost < Least)
        std::tie(Best, Least) = std::pair(M, Cost);
  Best = Best.isValid() ? Best : addPort(D, Kind);
  connect(Best, Device);
  return Best;
}

void PortAssigner::run() {
  std::vector<std::vector<unsigned>> Overlaps = findOverlaps(Trips);
  for (const std::vector<unsigned> &Group : busiestFirst(Trips))
    for (unsigned I : Group) {
      std::set<ModuleId> Taken;
      for (unsigned Other : Overlaps[I])
        Taken.insert(
            {portsOf(D, Trips[Other]).Drive, portsOf(D, Trips[Other]).Waste});
      const Trip &T = Trips[I];
      const Task &Last = D.assay().Tasks[lastTaskOf(D.assay(), T)];
      TripPorts Ports = portsOf(D, T);
      if (D.needsDrive(Last) && !Ports.Drive.isValid())
        Ports.Drive = choose(ModuleKind::Drive, T.From, Taken);
      if (D.needsWaste(Last) && !Ports.Waste.isValid())
        Ports.Waste = choose(ModuleKind::Waste, lastStop(T), Taken);
      setPorts(D, T, Ports);
    }
}

static Error assignPorts(Design &D, PassContext &Context) {
  if (stageOf(D) >= Stage::Planarized)
    return Error::success();
  D.clearRoutes();
  PortAssigner Assigner(D);
  Assigner.run();
  eraseIdlePorts(D);
  Context.count("connections", Assigner.connections());
  Context.count(
      "ports", count_if(D.Modules, [](const Module &M) { return M.isPort(); }));
  return Error::success();
}

const PassInfo mfdc::AssignPortsPass = {
    "assign-ports",
    "gives each task a drive and a waste port that no task at the same time "
    "has",
    Stage::Extracted,
    assignPorts,
    {},
    PassInfo::ForAssays | PassInfo::NotForBatches};

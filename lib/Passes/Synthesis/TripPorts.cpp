//===- TripPorts.cpp - The ports and groups of trips ----------------------===//

#include "Passes/Synthesis/TripPorts.h"
#include <queue>
#include <set>

using namespace llvm;
using namespace mfdc;

TaskId mfdc::lastTaskOf(const Assay &A, const Trip &T) {
  return A.excessOf(T.First).isValid() ? A.excessOf(T.First) : T.First;
}

TripPorts mfdc::portsOf(const Design &D, const Trip &T) {
  const Task &Last = D.assay().Tasks[lastTaskOf(D.assay(), T)];
  return {D.needsDrive(Last) ? Last.Drive : ModuleId(),
          D.needsWaste(Last) ? Last.Waste : ModuleId()};
}

void mfdc::setPorts(Design &D, const Trip &T, TripPorts Ports) {
  for (TaskId Id : {T.First, lastTaskOf(D.assay(), T)}) {
    Task &Each = D.assay().Tasks[Id];
    Each.Drive = D.needsDrive(Each) ? Ports.Drive : ModuleId();
    Each.Waste = D.needsWaste(Each) ? Ports.Waste : ModuleId();
  }
}

std::vector<std::vector<unsigned>> mfdc::findOverlaps(ArrayRef<Trip> Trips) {
  std::vector<std::vector<unsigned>> Overlaps(Trips.size());
  for (unsigned I = 0; I != Trips.size(); ++I)
    for (unsigned J = 0; J != I; ++J)
      if (Trips[I].overlaps(Trips[J])) {
        Overlaps[I].push_back(J);
        Overlaps[J].push_back(I);
      }
  return Overlaps;
}

std::vector<std::vector<unsigned>> mfdc::busiestFirst(ArrayRef<Trip> Trips) {
  // The moments are the trips' starts.
  std::vector<std::vector<unsigned>> Moments = findOverlaps(Trips), Groups;
  std::priority_queue<std::pair<size_t, int>> Queue;
  for (unsigned I = 0; I != Trips.size(); ++I) {
    erase_if(Moments[I],
             [&](unsigned J) { return Trips[J].Start > Trips[I].Start; });
    Moments[I].push_back(I);
    Queue.emplace(Moments[I].size(), -static_cast<int>(I));
  }
  std::vector<bool> Done(Trips.size());
  while (!Queue.empty()) {
    auto [Size, Negated] = Queue.top();
    Queue.pop();
    std::vector<unsigned> &Group = Moments[-Negated];
    erase_if(Group, [&](unsigned I) { return Done[I]; });
    if (Group.size() == Size) {
      for (unsigned I : Group)
        Done[I] = true;
      Groups.push_back(std::move(Group));
    } else if (!Group.empty()) {
      Queue.emplace(Group.size(), Negated);
    }
  }
  return Groups;
}

ModuleId mfdc::addPort(Design &D, ModuleKind Kind) {
  Module Port;
  Port.Name = NameGenerator(D, keyword(Kind)).next();
  Port.Kind = Kind;
  Port.Loc = D.Loc;
  return D.Modules.add(std::move(Port));
}

void mfdc::eraseIdlePorts(Design &D) {
  std::set<ModuleId> Used;
  for (const Task &T : D.assay().Tasks)
    Used.insert({T.Drive, T.Waste});
  D.eraseModules([&](ModuleId M) {
    ModuleKind Kind = D.Modules[M].Kind;
    return (Kind == ModuleKind::Drive || Kind == ModuleKind::Waste) &&
           !Used.count(M);
  });
}

//===- Transport.cpp - Flow and dispersion in ducts -----------------------===//

#include "Analysis/Transport/Transport.h"
#include "Analysis/Physics/DuctModel.h"
#include "Analysis/Transport/Elimination.h"
#include <cmath>

using namespace llvm;
using namespace mfdc;

/// Laminar flow smears a solute as if it diffused at its speed times this.
constexpr double DispersionLength = 300;
/// A stream stirs a dead end less by this factor for each width of its depth.
constexpr double Sweep = 0.04;
/// A pump is a source of flow with a leak this small beside it, through which
/// the flow returns if its way is blocked.
constexpr double PumpLeak = 1e-7;
/// A closed sieve resists so many times as much as an open one.
constexpr double SieveResistance = 20;
/// In cubic micrometres a second, and as a share: less is rounding.
constexpr double LeastFlux = 1, LeastLevel = 1e-10;
/// For a flow between ports, and for fluid that is at rest or has been evened.
constexpr int FlowSubsteps = 20, RestSubsteps = 3;
/// The parameter of the two-stage, L-stable Runge-Kutta method.
constexpr double Stage = 1 - numbers::inv_sqrt2;

Transport::Transport(const DuctMesh &Mesh, const Rules &R,
                     const Conditions &Actual, std::vector<bool> IsDriven)
    : Mesh(Mesh), R(R), Actual(Actual), IsDriven(std::move(IsDriven)),
      Shallow(Actual.Height * DuctModel(R).meanHeight(DuctModel(R).channel())),
      Received(Mesh.Ports.size()), Local(Mesh.Cells.size()),
      IsInPool(Mesh.Cells.size()) {
  for (const DuctMesh::Cell &C : Mesh.Cells)
    Volumes.push_back(C.Area *
                      (C.IsDeep ? toMicrometres(R.ChamberHeight) : Shallow));
  // A valve that has moved along its channel leaves more on one of its sides.
  for (auto [Link, Way] : zip(Mesh.GateLinks, Mesh.GateWays)) {
    const DuctMesh::Link &Gate = Mesh.Links[Link];
    const double Along = toMicrometres(Actual.Shift.X * Way.X +
                                       Actual.Shift.Y * Way.Y) /
                         distance({}, Way),
                 Most = 0.9 * Volumes[Gate.A],
                 Moved = std::clamp(Along * Gate.Width * Shallow, -Most, Most);
    Volumes[Gate.A] += Moved;
    Volumes[Gate.B] -= Moved;
  }
}

std::vector<unsigned> Transport::poolOf(unsigned Cell, const Valving &V) const {
  std::vector<unsigned> Pool{Cell};
  IsInPool[Cell] = true;
  for (size_t I = 0; I != Pool.size(); ++I)
    for (unsigned L : Mesh.Cells[Pool[I]].Links)
      if (const unsigned Next = Mesh.Links[L].otherEnd(Pool[I]);
          !V.IsShut[L] && !std::exchange(IsInPool[Next], true))
        Pool.push_back(Next);
  for (unsigned C : Pool)
    IsInPool[C] = false;
  llvm::sort(Pool);
  return Pool;
}

double Transport::volumeOf(ArrayRef<unsigned> Cells) const {
  double Total = 0;
  for (unsigned C : Cells)
    Total += Volumes[C];
  return Total;
}

double Transport::meanOf(ArrayRef<unsigned> Cells, const Tracer &T) const {
  double Total = 0;
  for (unsigned C : Cells)
    Total += Volumes[C] * T.Levels[C];
  return Total / volumeOf(Cells);
}

double Transport::fluxThrough(unsigned Cell) const {
  double Total = 0;
  for (const Passage &P : Passages)
    if (P.A == Local[Cell] || P.B == Local[Cell])
      Total += std::abs(P.Flux) / 2;
  return Total;
}

void Transport::findFluxes(ArrayRef<unsigned> Pool, const Valving &V) {
  const double StrokesPerSecond = R.strokesPerSecond() / V.Slowness;
  std::vector<double> Diagonal(Pool.size()), Conductances;
  std::vector<Elimination::Row> Pressures(Pool.size());
  std::vector<Elimination::Coupling> Couplings;
  // A sealed pool is held at zero in its first cell.
  auto IsHeld = [&](unsigned I) { return I == 0 || Mesh.isPort(Pool[I]); };
  for (Passage &P : Passages) {
    double &G = Conductances.emplace_back(
        2 / Viscosity /
        (Mesh.Cells[Pool[P.A]].Resistance + Mesh.Cells[Pool[P.B]].Resistance));
    if (is_contained(V.Sieves, P.Link))
      G /= SieveResistance + V.Bed / Mesh.Cells[Pool[P.A]].Length;
    if (auto Pump = V.Pumps.find(P.Link); Pump != V.Pumps.end()) {
      G *= PumpLeak;
      P.Flux = Pump->second * Shallow * StrokesPerSecond;
      Pressures[P.A][0] -= P.Flux;
      Pressures[P.B][0] += P.Flux;
    }
    Diagonal[P.A] += G;
    Diagonal[P.B] += G;
    Couplings.push_back({P.A, P.B, IsHeld(P.A) ? 0 : -G, IsHeld(P.B) ? 0 : -G});
  }
  for (unsigned I = 0; I != Pool.size() && IsHeld(I); ++I) {
    Diagonal[I] = 1;
    Pressures[I][0] = Mesh.isPort(Pool[I]) ? pressureAt(Pool[I]) : 0;
  }
  Elimination(std::move(Diagonal), Couplings).solve(Pressures);
  for (auto [P, G] : zip(Passages, Conductances)) {
    const double Drop = Pressures[P.A][0] - Pressures[P.B][0];
    // A pump whose way is shut moves nothing, and so is not meant to work.
    if (P.Flux != 0 && std::abs(P.Flux + G * Drop) >= LeastFlux)
      PumpHead = std::max(PumpHead, std::abs(Drop));
    P.Flux = Actual.Speed * (P.Flux + G * Drop);
    P.Flux = std::abs(P.Flux) < LeastFlux ? 0 : P.Flux;
  }
}

void Transport::findExchanges(ArrayRef<unsigned> Pool, double Diffusion) {
  constexpr int SweptCells = 3;
  std::vector<double> Stirred(Pool.size());
  for (const Passage &P : Passages)
    for (unsigned End : {P.A, P.B})
      Stirred[End] += std::abs(P.Flux) / 2;
  for (int Depth = 1; Depth != SweptCells; ++Depth) {
    const std::vector<double> Before = Stirred;
    for (const Passage &P : Passages)
      for (auto [From, To] : {std::pair(P.A, P.B), std::pair(P.B, P.A)})
        if (Sweep * Before[From] > Stirred[To]) {
          const double Widths =
              Mesh.Cells[Pool[To]].Length / Mesh.Links[P.Link].Width;
          Stirred[To] =
              std::max(Stirred[To],
                       Before[From] * std::pow(Sweep, std::max(1.0, Widths)));
        }
  }
  for (Passage &P : Passages) {
    const DuctMesh::Cell &A = Mesh.Cells[Pool[P.A]], &B = Mesh.Cells[Pool[P.B]];
    const double Gap = (A.Length + B.Length) / 2,
                 Height = A.IsDeep && B.IsDeep ? toMicrometres(R.ChamberHeight)
                                               : Shallow;
    // Taking what flows from the cell upstream smears it by half a cell anyway.
    const double Both =
        Mesh.isPort(Pool[P.A]) || Mesh.isPort(Pool[P.B])
            ? 0
            : std::abs(P.Flux) * std::max(0.0, DispersionLength / Gap - 0.5) +
                  Diffusion * Mesh.Links[P.Link].Width * Height / Gap +
                  (P.Flux == 0 ? Sweep * std::max(Stirred[P.A], Stirred[P.B])
                               : 0);
    P.Forth = Both + std::max(P.Flux, 0.0);
    P.Back = Both + std::max(-P.Flux, 0.0);
  }
}

/// Long substeps would damp what circles in a ring, and so pass off a short mix
/// as a good one. They stay short until the ring must be even.
std::vector<Transport::Spell> Transport::spellsFor(ArrayRef<unsigned> Pool,
                                                   double Seconds) const {
  constexpr double Folds = 9, AddedDamping = 0.1, DampingPerRadian = 0.0037;
  double Fastest = 0;
  for (const Passage &P : Passages)
    Fastest = std::max(Fastest, std::abs(P.Flux));
  if (Fastest == 0 || Mesh.isPort(Pool.front()))
    return {{Seconds, Fastest == 0 ? RestSubsteps : FlowSubsteps}};
  double Lap = 0;
  for (unsigned C : Pool)
    Lap += Mesh.Cells[C].Area / toMicrometres(R.FlowWidth);
  const double Radian = volumeOf(Pool) / Fastest / (2 * numbers::pi),
               Damping = 2 * numbers::pi * DispersionLength / Lap,
               Substep = Radian *
                         std::cbrt(AddedDamping * Damping / DampingPerRadian),
               Uneven = std::min(Seconds, Folds * Radian / Damping);
  std::vector<Spell> Spells{
      {Uneven, std::max(RestSubsteps, static_cast<int>(Uneven / Substep) + 1)}};
  if (Uneven < Seconds)
    Spells.push_back({Seconds - Uneven, FlowSubsteps / 2});
  return Spells;
}

void Transport::integrate(ArrayRef<unsigned> Pool, Spell S,
                          ArrayRef<Tracer *> Tracers) {
  if (Tracers.empty())
    return;
  using Row = Elimination::Row;
  constexpr size_t Width = Elimination::Width;
  const double Substep = S.Seconds / S.Substeps;
  auto IsPort = [&](unsigned I) { return Mesh.isPort(Pool[I]); };
  std::vector<double> Inertia;
  for (unsigned C : Pool)
    Inertia.push_back(Mesh.isPort(C) ? 1 : Volumes[C] / (Stage * Substep));
  std::vector<double> Diagonal = Inertia;
  std::vector<Elimination::Coupling> Couplings;
  // A cell beside a port, the port, and the flow into it.
  SmallVector<std::tuple<unsigned, unsigned, double>> Drains;
  for (const Passage &P : Passages) {
    Couplings.push_back(
        {P.A, P.B, IsPort(P.A) ? 0 : -P.Back, IsPort(P.B) ? 0 : -P.Forth});
    for (auto [From, To, Rate] :
         {std::tuple(P.A, P.B, P.Forth), std::tuple(P.B, P.A, P.Back)}) {
      Diagonal[From] += IsPort(From) ? 0 : Rate;
      if (IsPort(To) && Rate > 0)
        Drains.emplace_back(From, Pool[To], Rate);
    }
  }
  const Elimination System(std::move(Diagonal), Couplings);

  std::vector<Row> Now(Pool.size()), Early(Pool.size());
  for (size_t First = 0; First < Tracers.size(); First += Width) {
    ArrayRef<Tracer *> Group = Tracers.drop_front(First).take_front(Width);
    // The offset keeps levels from becoming subnormal, which is slow.
    constexpr double Offset = 1e-30;
    for (size_t I = 0; I != Pool.size(); ++I)
      for (size_t T = 0; T != Width; ++T)
        Now[I][T] = Offset + (T < Group.size() ? Group[T]->Levels[Pool[I]] : 0);
    for (int Round = 0; Round != S.Substeps; ++Round) {
      for (size_t I = 0; I != Pool.size(); ++I)
        for (size_t T = 0; T != Width; ++T)
          Early[I][T] = Inertia[I] * Now[I][T];
      System.solve(Early);
      for (size_t I = 0; I != Pool.size(); ++I)
        for (size_t T = 0; T != Width; ++T)
          Now[I][T] = Inertia[I] * (Now[I][T] + (Early[I][T] - Now[I][T]) *
                                                    ((1 - Stage) / Stage));
      System.solve(Now);
      for (auto [From, Port, Rate] : Drains)
        for (size_t T = 0; T != Group.size(); ++T)
          Group[T]->Received[Port] +=
              Rate * Substep *
              ((1 - Stage) * Early[From][T] + Stage * Now[From][T]);
    }
    for (size_t I = 0; I != Pool.size(); ++I)
      for (size_t T = 0; T != Group.size() && !IsPort(I); ++T)
        Group[T]->Levels[Pool[I]] = Now[I][T];
  }
}

bool Transport::advance(ArrayRef<unsigned> Pool, const Valving &V,
                        double Seconds, ArrayRef<Tracer *> Tracers,
                        Tracer *Solids, bool AlsoAtRest) {
  for (unsigned I = 0; I != Pool.size(); ++I)
    Local[Pool[I]] = I;
  Passages.clear();
  bool HasPump = false;
  for (unsigned C : Pool)
    for (unsigned L : Mesh.Cells[C].Links)
      if (!V.IsShut[L] && Mesh.Links[L].A == C) {
        Passages.push_back({L, Local[C], Local[Mesh.Links[L].B]});
        HasPump = HasPump || V.Pumps.count(L);
      }
  if (HasPump || (Pool.size() > 1 && Mesh.isPort(Pool[1])))
    findFluxes(Pool, V);
  const bool Flows =
      any_of(Passages, [](const Passage &P) { return P.Flux != 0; });
  if (!Flows && !AlsoAtRest)
    return false;
  findExchanges(Pool, Actual.Diffusion);
  for (const Passage &P : Passages)
    for (auto [To, Rate] :
         {std::pair(Pool[P.B], P.Forth), std::pair(Pool[P.A], P.Back)})
      if (Mesh.isPort(To))
        Received[To] += Rate * Seconds;

  // What is the same all over a sealed pool stays so, and nothing comes of
  // nothing.
  std::vector<Tracer *> Uneven;
  copy_if(Tracers, std::back_inserter(Uneven), [&](const Tracer *T) {
    const double Level =
        Mesh.isPort(Pool.front()) ? 0 : T->Levels[Pool.front()];
    return any_of(Pool, [&](unsigned C) {
      return std::abs(T->Levels[C] - Level) > LeastLevel;
    });
  });
  for (Spell S : spellsFor(Pool, Seconds))
    integrate(Pool, S, Uneven);
  if (!Solids || !Flows)
    return Flows;

  findExchanges(Pool, 0);
  for (Passage &P : Passages)
    if (is_contained(V.Sieves, P.Link))
      P.Forth = P.Back = 0;
  for (Spell S : spellsFor(Pool, Seconds))
    integrate(Pool, S, Solids);
  return true;
}

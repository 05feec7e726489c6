//===- Transport.h - Flow and dispersion in ducts ---------------*- C++ -*-===//
//
// Flow is laminar and the walls do not give. Solutes go with the flow, are
// smeared along it, diffuse, and are stirred out of the mouths of dead ends.
// A closed valve is a wall through its middle, and a pump moves the volume of
// its smallest valve in each cycle. Solids go with the flow too, but do not
// diffuse, and a closed sieve stops them. Units are micrometres, seconds and
// pascals.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_ANALYSIS_TRANSPORT_TRANSPORT_H
#define MFDC_ANALYSIS_TRANSPORT_TRANSPORT_H

#include "Analysis/Transport/DuctMesh.h"

namespace mfdc {

/// How one chip on one day differs from its design.
struct Conditions {
  /// For a diagnostic; empty for the design itself.
  StringRef Description;
  /// Factors on every flow, and on the height of the rounded channels.
  double Speed, Height;
  double Diffusion;
  /// How far the control layer lies from its place.
  Point Shift = {};
};

/// Something dissolved that is followed through the chip.
struct Tracer {
  /// The tracer's share of each cell; for a port, of what comes in there.
  std::vector<double> Levels;
  /// The volume of it that has left by each port.
  std::vector<double> Received;
};

/// The valves during one step.
struct Valving {
  /// For each link.
  std::vector<bool> IsShut;
  /// The area that a pump displaces in each cycle, by the link of its middle
  /// valve; negative if it runs against that link.
  std::map<unsigned, double> Pumps;
  /// The links of the closed sieves, which are not shut.
  std::vector<unsigned> Sieves = {};
  /// The pumps run so many times as slowly as pump_phase says.
  double Slowness = 1;
  /// The length of open channel that resists as much as the solids at each
  /// closed sieve.
  double Bed = 0;
};

class Transport {
public:
  /// IsDriven says for each port whether it is under pressure.
  Transport(const DuctMesh &Mesh, const Rules &R, const Conditions &Actual,
            std::vector<bool> IsDriven);

  /// The cells that are open to a cell, in order, so that any ports come first.
  std::vector<unsigned> poolOf(unsigned Cell, const Valving &V) const;
  /// Lets time pass in a pool, and returns whether anything flowed. Without
  /// AlsoAtRest, a pool in which nothing flows stays as it is. Solids may be
  /// null.
  bool advance(ArrayRef<unsigned> Pool, const Valving &V, double Seconds,
               ArrayRef<Tracer *> Tracers, Tracer *Solids, bool AlsoAtRest);

  double volumeOf(ArrayRef<unsigned> Cells) const;
  double meanOf(ArrayRef<unsigned> Cells, const Tracer &T) const;
  /// The flow through a cell of the pool that has last advanced.
  double fluxThrough(unsigned Cell) const;
  /// The volume that has left by a port.
  double received(unsigned Port) const { return Received[Port]; }
  double pressureAt(unsigned Port) const {
    return IsDriven[Port] ? static_cast<double>(R.DrivePressure) : 0;
  }
  /// From now on, fluids are so many times as viscous as the rules say.
  void setViscosity(double Factor) { Viscosity = Factor; }
  /// The most that a pump has worked against since the last call.
  double takePumpHead() { return std::exchange(PumpHead, 0); }

private:
  /// An open link of the pool in hand, between positions in that pool.
  struct Passage {
    unsigned Link, A, B;
    /// From A to B, and what each cell gives the other for each unit of level.
    double Flux = 0, Forth = 0, Back = 0;
  };
  struct Spell {
    double Seconds;
    int Substeps;
  };

  void findFluxes(ArrayRef<unsigned> Pool, const Valving &V);
  void findExchanges(ArrayRef<unsigned> Pool, double Diffusion);
  std::vector<Spell> spellsFor(ArrayRef<unsigned> Pool, double Seconds) const;
  void integrate(ArrayRef<unsigned> Pool, Spell S, ArrayRef<Tracer *> Tracers);

  const DuctMesh &Mesh;
  const Rules &R;
  const Conditions &Actual;
  std::vector<bool> IsDriven;
  /// The mean height of a channel.
  double Shallow;
  double PumpHead = 0, Viscosity = 1;
  std::vector<double> Volumes, Received;
  std::vector<Passage> Passages;
  /// Each cell's position in the pool in hand.
  std::vector<unsigned> Local;
  /// All false between calls of poolOf().
  mutable std::vector<char> IsInPool;
};

} // namespace mfdc

#endif // MFDC_ANALYSIS_TRANSPORT_TRANSPORT_H

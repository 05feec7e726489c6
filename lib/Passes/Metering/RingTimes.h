//===- RingTimes.h - How long fills and mixes take --------------*- C++ -*-===//
//
// These are the planner's estimates, in closed form, for a chip whose flows run
// at half their nominal rate. Lengths are in micrometres and times in seconds.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_PASSES_METERING_RINGTIMES_H
#define MFDC_PASSES_METERING_RINGTIMES_H

#include "IR/Library/LoopRing.h"
#include "Passes/Metering/Evening.h"

namespace mfdc {

/// A flow from a port through the ring.
struct Pour {
  /// The loops that are open.
  std::vector<LoopId> Loops;
  /// Whether the open loops' bypasses are closed, so that all of a side's flow
  /// passes those loops.
  bool ClosesBypasses = false;
  /// The side of the ring that a valve of the pump shuts.
  std::optional<Side> Shut;
  double Seconds = 0;
  /// The valves that let it in and out. In a chain, those of a well if that is
  /// not the first.
  std::string Tap = TapValves.str();
  LoopId Filled = {};
  /// Whether its time gives a volume, so that more would do harm.
  bool IsExact = false;
};

/// A spell of pumping.
struct Stir {
  bool ClosesBypasses;
  double Seconds;
  /// Of the pump; 0 for pump_phase.
  Millis Phase = 0;
};

/// The channels outside the ring that a fill passes, as the lengths of plain
/// channel that resist as much, and that must be emptied on its way.
struct Leads {
  Length Resistance = 0, Volume = 0;
};

/// What the planner knows of the fluid that moves.
struct Medium {
  /// As a multiple of the rules' viscosity.
  double Viscosity = 1;
  /// Of its slowest solute, in square micrometres a second; 0 if none is
  /// stated.
  double Diffusion = 0;
  /// The length of ordinary channel that resists as much as the solids at a
  /// closed sieve.
  double Bed = 0;
};

class RingTimes {
public:
  /// What a flushed ring may keep of its last fluid, unless less is asked for.
  static constexpr double UsualResidue = 8e-4;

  RingTimes(const Rules &R, Point Ring, RingStyle Style,
            const Table<Loop> &Loops, Leads Outside, bool MayShutASide);

  /// Fills the loops, and if a residue is given, the ring last.
  std::vector<Pour> fill(ArrayRef<LoopId> Filled,
                         std::optional<double> Residue) const;
  /// The same, but with the loops closed while the ring is flushed.
  std::vector<Pour> fillInTurn(ArrayRef<LoopId> Filled, double Residue) const;
  /// The times once the leads are full of the fluid that is to flow.
  RingTimes primed() const;
  /// The times for another fluid than plain buffer.
  RingTimes with(const Medium &Fluid) const;
  /// The times with a pump that is slow enough not to stall, and whose phases
  /// last at least so long.
  RingTimes gentle(Millis LeastPhase) const;
  /// How long the pressure takes to leave after a flow.
  double ventTime(const Pour &P) const;
  /// How long a flush takes to draw what so much plain channel holds.
  double timeToDraw(double Capacity) const;
  /// Pumps for as long as takes so many Seconds at pump_phase.
  Stir stir(ArrayRef<LoopId> Joined, bool ClosesBypasses, double Seconds) const;
  /// Pushes what the loops hold to an outlet.
  Pour empty(ArrayRef<LoopId> Emptied) const;
  /// Makes the ring and the loops even.
  std::vector<Stir> mix(ArrayRef<LoopId> Joined) const;
  /// About how long that takes, for a search that asks thousands of times.
  double guessMix(ArrayRef<LoopId> Joined) const;
  /// Sends all that is in the ring and the loops through the traps among them.
  std::vector<Stir> gather(ArrayRef<LoopId> Joined) const;

private:
  /// The mean speeds in the two sides, and the longest that a fluid takes to
  /// pass the ring and one of the open loops.
  struct Speeds {
    double Top, Bottom, Transit;
  };
  Speeds speedsOf(const Pour &P) const;
  Pour through(ArrayRef<LoopId> Open, double Volumes, double Least) const;
  double flushTime(double Residue) const;
  using Evener = double (RingTimes::*)(ArrayRef<LoopId>, bool) const;
  /// The length of pumped flow that evens out all but 1/e.
  double solveEvening(ArrayRef<LoopId> Joined, bool ClosesBypasses) const;
  double guessEvening(ArrayRef<LoopId> Joined, bool ClosesBypasses) const;
  std::vector<Stir> mixWith(ArrayRef<LoopId> Joined, Evener Evening) const;

  /// A stretch of channel: its length, and the lengths of ordinary channel that
  /// hold as much and that resist as much.
  struct Reach {
    double Drawn = 0, Volume = 0, Resistance = 0;

    Reach() = default;
    Reach(Length Whole, Length Deep, const Rules &R);
  };
  /// A loop as a flow of one channel's worth sees it.
  struct Detour : Reach {
    Fork Branches;
    Way Slowest;
    /// The ring between its ends.
    Reach Past;

    Detour(const Loop &L, RingStyle Style, const Rules &R);
    /// The share of the ring's flow that it takes with no bypass closed.
    double share() const {
      return Past.Resistance / (Past.Resistance + Resistance);
    }
  };
  /// What an open loop adds to the resistance of its side of the ring.
  double addedBy(LoopId L, bool ClosesBypasses, double Sieve) const;

  const Rules &R;
  std::optional<Millis> LeastPhase;
  Medium Fluid;
  const Table<Loop> &Loops;
  Table<Detour, Loop> Detours;
  bool MayShutASide;
  /// The ring's two ways from tap to tap.
  Reach Top, Bottom;
  double Lead, LeadVolume;
  /// A driven flow's speed, times the length of channel that it passes.
  double Conductivity;
  double PumpSpeed;
  /// The share of the ring that lies under closed valves, off its stream, and
  /// the length of flow that washes all but 1/e of it out.
  double StubShare, StubWash;
};

} // namespace mfdc

#endif // MFDC_PASSES_METERING_RINGTIMES_H

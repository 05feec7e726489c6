//===- Judge.h - What a run has against its protocol ------------*- C++ -*-===//

#ifndef MFDC_ANALYSIS_TRANSPORT_JUDGE_H
#define MFDC_ANALYSIS_TRANSPORT_JUDGE_H

#include "Analysis/Transport/Experiment.h"

namespace mfdc {

class OperationSites;

/// What is on the chip at one moment.
struct Contents {
  /// The inputs are followed through all operations. Apart from that, each
  /// fluid is followed until an operation makes another of it, and for as long
  /// as anything awaits it.
  std::map<OperationId, Tracer> Inputs, Fluids;
  Tracer Buffer;
  /// The solids of all inputs together, if there are any.
  std::optional<Tracer> Solids;
  /// How much of those each operation has ended with, and the same as a part of
  /// the strength of their inputs.
  std::map<OperationId, double> SolidsIn, SolidsLevel;
};

class Judge {
public:
  /// Writes its findings into Result.
  Judge(AnalysisManager &Analyses, const Conditions &Actual,
        const Transport &Physics, Contents &Chip, Outcome &Result);

  /// At the end of an operation's last step. Returns the cells that hold its
  /// result.
  std::vector<unsigned> judge(OperationId Id, size_t Step, const Valving &V);
  /// Right after a pool has had its flow.
  void judgeShear(ArrayRef<unsigned> Pool, size_t Step);
  void judgeOutlet(const Output &Out);

  /// What each fluid is followed as. All wells of a plate share one tracer at a
  /// time, and their inputs show what passes from one to another.
  Table<OperationId, Operation> Label;

private:
  enum Rank { OfShare, OfDrift, OfOther };
  void deviates(OperationId Of, SMLoc Loc, Rank Kind, double Excess,
                const Twine &Message);
  void judgeCells(OperationId Id, ArrayRef<unsigned> Cells);
  void judgeBlank(OperationId Id, ArrayRef<unsigned> Cells);
  void judgeSolids(OperationId Id, ArrayRef<unsigned> Pool);
  void judgePassed(OperationId Id, SMLoc Loc, const std::string &What,
                   double Amount);
  /// Part is how much of the result is meant.
  void judgePrecious(OperationId Id, SMLoc Loc, double Nanolitres, double Part,
                     double Least);
  std::string nameOf(OperationId Id) const;

  const Design &D;
  const Assay &A;
  const DuctMesh &Mesh;
  const Recipes &Ideal;
  const OperationSites &Places;
  const Conditions &Actual;
  const Transport &Physics;
  Contents &Chip;
  Outcome &Result;
  /// For each label of a plate, the lowest share of each input that any well
  /// has.
  std::map<OperationId, Shares> LowestDoses;
  const Table<char, Operation> HasSolids = A.solids(), Adheres = A.adherent();
  /// How many operations and outputs use up some of each fluid. A reading uses
  /// up none.
  Table<unsigned, Operation> Takers;
  /// The latest result in each lane whose cells have stuck, and are still
  /// needed.
  std::map<unsigned, OperationId> Stuck;
  size_t Now = 0;
};

/// The cell of the mesh that is this port.
unsigned portCell(const DuctMesh &Mesh, const Module &Port);

} // namespace mfdc

#endif // MFDC_ANALYSIS_TRANSPORT_JUDGE_H

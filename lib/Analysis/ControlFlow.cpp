//===- ControlFlow.cpp - The order in which steps are played --------------===//

#include "Analysis/ControlFlow.h"
#include "IR/Rounds.h"

using namespace llvm;
using namespace mfdc;

/// The outermost section in Outer, around Inner, that repeats or is a way.
static SectionId partAround(const Design &D, SectionId Inner, SectionId Outer) {
  SectionId Found;
  for (; Inner != Outer; Inner = D.sections()[Inner].Within)
    if (D.sections()[Inner].If || D.sections()[Inner].repeats())
      Found = Inner;
  return Found;
}

/// Takes the steps from Next on that lie in Outer.
static std::vector<ProgramPart> partsIn(const Design &D, SectionId Outer,
                                        size_t &Next) {
  std::vector<ProgramPart> All;
  while (Next != D.Steps.size() &&
         (!Outer.isValid() || D.assay().isWithin(D.Steps[Next].In, Outer))) {
    const SectionId Own = partAround(D, D.Steps[Next].In, Outer);
    if (!Own.isValid())
      All.push_back({Next++});
    else if (const Section &S = D.sections()[Own];
             S.If && S.Follows.isValid() && !All.empty() &&
             All.back().Of == S.Follows && All.back().Otherwise.empty())
      All.back().Otherwise = partsIn(D, Own, Next);
    else
      All.push_back({Next, Own, partsIn(D, Own, Next)});
  }
  return All;
}

/// Visits the steps in their order from Now on, and returns when they end.
static Millis play(const Design &D, ArrayRef<ProgramPart> Parts, Millis Now,
                   bool Repeats, unsigned Round,
                   function_ref<void(const Playing &)> Visit) {
  for (const ProgramPart &P : Parts)
    if (!P.Of.isValid()) {
      Visit({P.Step, Round, Now});
      Now += D.Steps[P.Step].Time;
    } else if (const Section &S = D.sections()[P.Of]; S.If) {
      const Millis First = play(D, P.Body, Now, Repeats, Round, Visit);
      Now = std::max(First, play(D, P.Otherwise, Now, Repeats, Round, Visit));
    } else {
      for (unsigned Own = 0; Own != (Repeats ? S.Times : 1); ++Own)
        Now = play(D, P.Body, Now, Repeats, Own, Visit);
    }
  return Now;
}

ControlFlow::ControlFlow(const Design &D) : StepsIn(D.sections().size()) {
  size_t Next = 0;
  Top = partsIn(D, {}, Next);
  Folded = play(D, Top, 0, /*Repeats=*/false, 0,
                [&](const Playing &P) { Starts.push_back(P.Start); });
  Total = play(D, Top, 0, /*Repeats=*/true, 0, [](const Playing &) {});
  for (size_t I = 0; I != D.Steps.size(); ++I)
    for (SectionId In = D.Steps[I].In; In.isValid();
         In = D.sections()[In].Within)
      StepsIn[In].push_back(I);
}

WrittenOut::WrittenOut(const Design &D) {
  size_t Next = 0;
  play(D, partsIn(D, {}, Next), 0, /*Repeats=*/true, 0,
       [&](const Playing &P) { Steps.push_back(P); });
}

size_t mfdc::anchorOf(const Design &D, const ControlFlow &Flow,
                      SectionId Round) {
  ArrayRef<size_t> Own = Flow.StepsIn[Round];
  std::pair<OperationId, size_t> First{{}, Own.front()};
  for (size_t I : Own)
    for (OperationId Op : D.Steps[I].Running)
      First = std::min(First, {Op, I});
  return waysOf(D.assay(), D.Steps[First.second].In) == waysOf(D.assay(), Round)
             ? First.second
             : Own.front();
}

PacedRounds::PacedRounds(const Assay &A) : IsPaced(A.Sections.size()) {
  for (const Section &S : A.Sections)
    if (S.Period != 0 && S.Follows.isValid())
      IsPaced[S.Follows] = true;
  for (SectionId Id : A.Sections.ids())
    if (const Section &S = A.Sections[Id]; contain(S.Within))
      IsPaced[Id] = true;
    else if (IsPaced[Id])
      Time += S.Period * A.timesOf(Id);
}

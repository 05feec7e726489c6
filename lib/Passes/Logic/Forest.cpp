//===- Forest.cpp - From control patterns to paths ------------------------===//

#include "Passes/Logic/Forest.h"
#include "Passes/Logic/Switching.h"
#include "Support/Diagnostics.h"
#include "llvm/Support/MathExtras.h"

using namespace llvm;
using namespace mfdc;

using Path = ControlLogic::Path;

SelectSet mfdc::selectsOf(Pattern P, unsigned Bits) {
  SelectSet Open;
  for (unsigned Bit = 0; Bit != Bits; ++Bit)
    Open.push_back(2 * Bit + (P >> Bit & 1));
  return Open;
}

Pattern mfdc::patternOf(const SelectSet &Open) {
  Pattern P = 0;
  for (unsigned Select : Open)
    P |= Select % 2 << Select / 2;
  return P;
}

namespace {
/// The patterns that agree with Value but for the bits in Dashes.
struct Cube {
  Pattern Value, Dashes;

  bool contains(Pattern P) const { return (P & ~Dashes) == Value; }
  bool operator==(const Cube &Other) const {
    return Value == Other.Value && Dashes == Other.Dashes;
  }
};
} // namespace

/// A bit for each pattern.
using PatternSet = SmallVector<uint64_t, 2>;

/// The patterns that lack a bit, within one word of a set.
constexpr uint64_t Lacking[] = {0x5555555555555555, 0x3333333333333333,
                                0x0f0f0f0f0f0f0f0f, 0x00ff00ff00ff00ff,
                                0x0000ffff0000ffff, 0x00000000ffffffff};
constexpr unsigned BitsInWord = std::size(Lacking);

static uint64_t lacking(unsigned Bit, size_t Word) {
  return Bit < BitsInWord ? Lacking[Bit] : (Word >> (Bit - BitsInWord) & 1) - 1;
}

/// One word of the set that results if a bit is inverted in each pattern.
static uint64_t flipped(const PatternSet &Set, unsigned Bit, size_t Word) {
  if (Bit >= BitsInWord)
    return Set[Word ^ size_t(1) << (Bit - BitsInWord)];
  return (Set[Word] & Lacking[Bit]) << (1U << Bit) |
         (Set[Word] >> (1U << Bit) & Lacking[Bit]);
}

/// Adds the prime implicants that contain P.
static void addPrimes(Pattern P, PatternSet Spoilt, unsigned Bits,
                      SmallVectorImpl<Cube> &Primes) {
  // From the patterns that must stay off to the sets of dashes that would let
  // P reach one. A cube is spoilt if either of the two that merge into it is.
  for (unsigned Bit = 0; Bit != Bits; ++Bit) {
    const PatternSet Old = Spoilt;
    for (size_t Word = 0; Word != Old.size(); ++Word) {
      const uint64_t Other = flipped(Old, Bit, Word);
      Spoilt[Word] = ((P >> Bit & 1 ? Other : Old[Word]) & lacking(Bit, Word)) |
                     ((Other | Old[Word]) & ~lacking(Bit, Word));
    }
  }
  for (size_t Word = 0; Word != Spoilt.size(); ++Word) {
    uint64_t ArePrime = ~Spoilt[Word] & maskTrailingOnes<uint64_t>(
                                            1U << std::min(Bits, BitsInWord));
    for (unsigned Bit = 0; Bit != Bits; ++Bit)
      ArePrime &= ~lacking(Bit, Word) | flipped(Spoilt, Bit, Word);
    for (; ArePrime != 0; ArePrime &= ArePrime - 1) {
      const Pattern Dashes = Word << BitsInWord | countTrailingZeros(ArePrime);
      if (Cube Found{P & ~Dashes, Dashes}; !is_contained(Primes, Found))
        Primes.push_back(Found);
    }
  }
}

static void addCover(ArrayRef<Pattern> On, ArrayRef<char> IsOff,
                     SmallVectorImpl<PathBits> &Paths) {
  SmallVector<Cube, 16> Primes;
  PatternSet Off(divideCeil(IsOff.size(), 64));
  for (size_t P = 0; P != IsOff.size(); ++P)
    Off[P / 64] |= uint64_t(IsOff[P] != 0) << P % 64;
  for (Pattern P : On)
    addPrimes(P, Off, Log2_64(IsOff.size()), Primes);
  llvm::stable_sort(Primes, [](const Cube &A, const Cube &B) {
    return countPopulation(A.Dashes) > countPopulation(B.Dashes);
  });
  SmallVector<uint64_t, 16> Chart(Primes.size());
  for (size_t I = 0; I != Primes.size(); ++I)
    for (size_t Column = 0; Column != On.size(); ++Column)
      Chart[I] |= uint64_t(Primes[I].contains(On[Column])) << Column;
  const uint64_t All = maskTrailingOnes<uint64_t>(On.size());
  const unsigned Whole = find(Chart, All) - Chart.begin();
  for (unsigned I :
       Whole != Chart.size()
           ? SmallVector<unsigned>{Whole}
           : findCover(All, Chart).value_or(SmallVector<unsigned>())) {
    PathBits &Valves = Paths.emplace_back();
    for (unsigned Bit = 0; Bit != Log2_64(IsOff.size()); ++Bit)
      if (!(Primes[I].Dashes >> Bit & 1))
        Valves |= PathBits(1) << (2 * Bit + (Primes[I].Value >> Bit & 1));
  }
}

SmallVector<PathBits, 4> mfdc::coverOf(ArrayRef<Pattern> On,
                                       ArrayRef<char> IsOff) {
  SmallVector<PathBits, 4> Paths;
  for (size_t I = 0; I < On.size(); I += MaxNeeded)
    addCover(On.drop_front(I).take_front(MaxNeeded), IsOff, Paths);
  return Paths;
}

void mfdc::reducePaths(ControlLogic &L, const ForestStyle &Style) {
  std::vector<char> IsOff(size_t(1) << L.Selects.size() / 2,
                          static_cast<char>(!Style.UsesSpares));
  std::vector<SmallVector<Pattern>> On(L.Outputs.size());
  for (const ControlLogic::Combination &C : L.Combinations) {
    IsOff[patternOf(C.Open)] = true;
    for (unsigned Output : C.Outputs)
      On[Output].push_back(patternOf(C.Open));
  }
  L.Paths.clear();
  for (unsigned Output = 0; Output != On.size(); ++Output) {
    ArrayRef<Pattern> Own = On[Output];
    for (Pattern P : Own)
      IsOff[P] = false;
    for (PathBits Valves : coverOf(Own, IsOff)) {
      L.Paths.push_back({Output, {}, 0, false, {}});
      for (; Valves != 0; Valves &= Valves - 1)
        L.Paths.back().Valves.push_back(countTrailingZeros(Valves));
    }
    for (Pattern P : Own)
      IsOff[P] = true;
  }
  llvm::sort(L.Paths, [](const Path &A, const Path &B) {
    return std::tie(A.Output, A.Valves) < std::tie(B.Output, B.Valves);
  });
}

PathBits mfdc::bitsOf(ArrayRef<unsigned> Selects) {
  uint32_t Bits = 0;
  for (unsigned Select : Selects)
    Bits |= uint32_t(1) << Select;
  return Bits;
}

void mfdc::mergeTrees(ControlLogic &L, const ForestStyle &Style) {
  SmallVector<uint32_t, 64> Opened;
  for (const ControlLogic::Combination &C : L.Combinations)
    Opened.push_back(bitsOf(C.Open));
  // Two paths that part after some valves join their outputs whenever the rest
  // of both is open. That is harmless only if both are then being set.
  auto Leak = [&](const Path &A, const Path &B, size_t Common) {
    uint32_t Rest = bitsOf(makeArrayRef(A.Valves).drop_front(Common)) |
                    bitsOf(makeArrayRef(B.Valves).drop_front(Common));
    for (size_t I = 0; I != Opened.size(); ++I)
      if ((Rest & ~Opened[I]) == 0 &&
          !(is_contained(L.Combinations[I].Outputs, A.Output) &&
            is_contained(L.Combinations[I].Outputs, B.Output)))
        return true;
    return Rest == 0;
  };
  size_t Root = 0;
  auto IsSafe = [&](size_t Last) {
    size_t Common = SIZE_MAX;
    for (size_t I = Last; I != Root; --I) {
      Common = std::min<size_t>(Common, L.Paths[I].Shared);
      if (Common != 0 && L.Paths[I - 1].Output != L.Paths[Last].Output &&
          Leak(L.Paths[I - 1], L.Paths[Last], Common))
        return false;
    }
    return true;
  };
  for (size_t I = 1; I < L.Paths.size(); ++I) {
    Path &P = L.Paths[I];
    const Path &Before = L.Paths[I - 1];
    // A backup must share nothing with the paths that it stands in for.
    const bool MayJoin = P.Output - L.Paths[Root].Output < Style.Span &&
                         none_of(makeArrayRef(L.Paths).slice(Root, I - Root),
                                 [&](const Path &Other) {
                                   return Other.Output == P.Output &&
                                          Other.IsBackup != P.IsBackup;
                                 });
    P.Shared = MayJoin
                   ? std::mismatch(P.Valves.begin(), P.Valves.end(),
                                   Before.Valves.begin(), Before.Valves.end())
                             .first -
                         P.Valves.begin()
                   : 0;
    while (Style.IsSafe && !IsSafe(I))
      --P.Shared;
    if (P.Shared == 0)
      Root = I;
  }
}

Error mfdc::requirePatterns(const ControlLogic &L) {
  for (const ControlLogic::Combination &C : L.Combinations) {
    bool IsPattern = 2 * C.Open.size() == L.Selects.size() &&
                     all_of(enumerate(C.Open), [](const auto &Select) {
                       return Select.value() / 2 == Select.index();
                     });
    if (!IsPattern || count_if(L.Combinations, [&](const auto &Other) {
                        return Other.Open == C.Open;
                      }) != 1)
      return errorAt(
          C.Loc.isValid() ? C.Loc : L.Loc,
          "a combination needs a pattern of its own, which opens one of each "
          "pair of select lines; run 'assign-patterns' first");
  }
  return Error::success();
}

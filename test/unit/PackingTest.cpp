//===- PackingTest.cpp - Sequence pairs -----------------------------------===//

#include "Passes/Place/SequencePair.h"
#include "Support/Random.h"
#include <gtest/gtest.h>
#include <numeric>

using namespace llvm;
using namespace mfdc;

static SequencePair randomPair(Random &Rng, std::vector<Point> &Sizes) {
  Sizes.resize(Rng.between(1, 30));
  for (Point &Size : Sizes)
    Size = {Rng.between(1, 9), Rng.between(1, 9)};
  std::vector<unsigned> Order(Sizes.size());
  std::iota(Order.begin(), Order.end(), 0);
  SequencePair Pair{Order, Order};
  Rng.shuffle(Pair.Positive);
  Rng.shuffle(Pair.Negative);
  return Pair;
}

TEST(SequencePair, PacksAsTheDefinitionSays) {
  for (int Seed = 0; Seed != 200; ++Seed) {
    Random Rng(Seed);
    std::vector<Point> Sizes, Corners;
    SequencePair Pair = randomPair(Rng, Sizes);
    Packer().pack(Pair, Sizes, Corners);
    auto Precedes = [](ArrayRef<unsigned> Order, unsigned A, unsigned B) {
      return find(Order, A) < find(Order, B);
    };
    for (unsigned B : Pair.Negative) {
      Point Wanted;
      for (unsigned A : Pair.Negative)
        if (Precedes(Pair.Negative, A, B)) {
          Length Point::*Axis =
              Precedes(Pair.Positive, A, B) ? &Point::X : &Point::Y;
          Wanted.*Axis = std::max(Wanted.*Axis, (Corners[A] + Sizes[A]).*Axis);
        }
      ASSERT_TRUE(Corners[B] == Wanted) << "seed " << Seed;
    }
  }
}

TEST(SequencePair, IsRecoveredFromAnyPlacement) {
  for (int Seed = 0; Seed != 200; ++Seed) {
    Random Rng(Seed);
    std::vector<Point> Sizes, Corners;
    SequencePair Hidden = randomPair(Rng, Sizes);
    Packer().pack(Hidden, Sizes, Corners);
    std::vector<Rect> Boxes;
    for (auto [Corner, Size] : zip(Corners, Sizes))
      Boxes.push_back({Corner + Point{Rng.below(Size.X), Rng.below(Size.Y)},
                       Corner + Size});

    SequencePair Pair = SequencePair::of(Boxes);
    std::vector<Point> Spacing = spacingOf(Pair, Boxes, {});
    for (size_t I = 0; I != Boxes.size(); ++I) {
      ASSERT_GE(std::min(Spacing[I].X, Spacing[I].Y), 0) << "seed " << Seed;
      Sizes[I] = Boxes[I].High - Boxes[I].Low + Spacing[I];
    }
    Packer().pack(Pair, Sizes, Corners);
    for (size_t I = 0; I != Boxes.size(); ++I)
      ASSERT_TRUE(Corners[I] + Spacing[I] == Boxes[I].Low) << "seed " << Seed;
  }
}

//===- KindInfo.h - What differs between kinds of design --------*- C++ -*-===//
//
// Code that serves every kind of design does not ask which it has, but calls
// kindOf(D). The answers are in lib/Kinds, with a folder for each kind. They
// draw on every layer, so this header only forward-declares the higher types.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_IR_KINDINFO_H
#define MFDC_IR_KINDINFO_H

#include "IR/Stage.h"

namespace llvm::json {
class Object;
} // namespace llvm::json

namespace mfdc {

class AnalysisManager;
class JsonWriter;
class MaskBuilder;
class PassList;
class Workers;
struct Compilation;
struct LinkSet;
struct Mask;
struct MergedLayers;
struct Part;
struct PictureStyle;
struct PipelineChoices;
struct PlacementRules;
struct Routine;
struct Violation;

/// Rows of a heading and its text, for the terminal and the viewer.
using Summary = std::vector<std::pair<std::string, std::string>>;

class KindInfo {
public:
  struct Facts {
    /// The word that the kind's text starts with.
    StringRef Keyword;
    /// The PassInfo traits of the passes that take the kind.
    unsigned PassTraits;
    /// What a design needs before it can be placed, such as "loops".
    StringRef Placeable;
    /// Stands before a format that the kind lacks: "black boxes have no".
    StringRef HasNo = {};
    /// The warning for --rules, if the kind has no use for them.
    StringRef IgnoresRules = {};
    /// The first stage that has a mask.
    Stage Drawable = Stage::Placed;
    bool AllowsDiagonals = true;
  };
  explicit KindInfo(Facts Fixed) : Fixed(Fixed) {}
  virtual ~KindInfo() = default;
  const Facts &facts() const { return Fixed; }

  // Stages and prerequisites.
  virtual Stage stage(const Design &D) const = 0;
  /// What a design at this stage lacks for the next, and which pass adds it.
  virtual StringRef lacking(Stage Reached) const;
  /// Verifies the modules and how they are joined; see IR/Verifier.h.
  virtual Error verify(const Design &D) const = 0;
  /// Why a step does not suit the kind, or nothing.
  virtual StringRef faultOf(const Design &, const Step &) const { return {}; }

  // The pipeline and its cost.
  /// Fails at once for a design that would take hours, or all memory, to fail.
  virtual Error checkSize(const Design &) const { return Error::success(); }
  /// The passes that finish a design from the stage that it is at.
  virtual PassList pipeline(const Design &D,
                            const PipelineChoices &Choices) const = 0;
  /// Whether those passes leave a multiplexer.
  virtual bool multiplexes(const Design &, const PipelineChoices &) const {
    return false;
  }
  /// The figures that best-of and cheapest-of compare.
  struct Merit {
    double Cost, Area, Inlets = 0;
  };
  virtual Merit merit(AnalysisManager &Analyses) const = 0;
  /// The factor by which a slow assay's cost and area grow; 1 for other kinds.
  virtual double slowness(AnalysisManager &) const { return 1; }

  // Placement.
  virtual PlacementRules placementRules(const Design &D) const;
  /// Lists what the placers keep short, and the penalty for each crossing.
  virtual void link(const Design &D, LinkSet &Links) const;
  /// The constraints that hold during layout, and not only once it is done.
  virtual const Constraints &layoutConstraints(const Design &D) const {
    return D.Demanded;
  }

  // Drawing.
  /// The shapes of a module that is neither a switch nor laid out by bank.
  virtual Part partOf(const Design &D, const Module &M) const = 0;
  virtual void draw(AnalysisManager &Analyses, MaskBuilder &Builder) const = 0;
  /// The least die that holds what is drawn.
  virtual Rect leastDie(AnalysisManager &Analyses) const = 0;
  virtual PictureStyle pictureStyle(const Mask &M) const = 0;
  /// Adds the steps of a checked design to the viewer's scene.
  virtual void animate(AnalysisManager &, llvm::json::Object &) const {}

  /// What a lab runs on a checked chip, in order, with the program among them.
  virtual std::vector<Routine> routines(AnalysisManager &Analyses) const;

  // Checks.
  /// DRC, LVS against the intended connectivity, and the program on what is
  /// drawn. M and Layers are the design's own, unless a test has damaged them.
  virtual std::vector<Violation> checkMask(AnalysisManager &Analyses,
                                           const Mask &M,
                                           const MergedLayers &Layers,
                                           const Workers &Threads) const = 0;
  /// Follows the fluids through a mask that has passed.
  virtual std::vector<Violation> checkFluids(AnalysisManager &Analyses,
                                             const Workers &Threads) const;

  // Metrics and warnings, of a checked design.
  virtual void summarise(AnalysisManager &Analyses, Summary &Rows) const = 0;
  /// The three report hooks add fields after the sites, within "hydraulics",
  /// and last.
  virtual void reportMetrics(AnalysisManager &Analyses,
                             JsonWriter &J) const = 0;
  virtual void reportFlowTimes(AnalysisManager &, JsonWriter &) const {}
  virtual void reportFluids(AnalysisManager &, JsonWriter &) const {}
  /// Warns of what differs from what was asked, or may not work in a lab.
  virtual void warn(const Compilation &C) const = 0;

protected:
  /// For a design that is ready to be placed: Planarized, Placed or FlowRouted.
  static Stage flowLayerStage(const Design &D);

private:
  Facts Fixed;
};

const KindInfo &kindOf(const Design &D);

} // namespace mfdc

#endif // MFDC_IR_KINDINFO_H

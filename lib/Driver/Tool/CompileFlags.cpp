//===- CompileFlags.cpp - The flags of a compile --------------------------===//

#include "Driver/Tool/CompileFlags.h"
#include "Backend/Backend.h"
#include "Driver/Tool/LogicOptions.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace mfdc;

namespace {
enum class DxfUnit { Micrometres, Millimetres };
/// In micrometres.
enum class WaferSize {
  None = 0,
  ThreeInch = 76200,
  Hundred = 100000,
  HundredFifty = 150000
};
/// In millimetres.
enum class SlideWidth { None = 0, Single = 25, Double = 50 };
} // namespace

struct CompileFlags::Flags {
  explicit Flags(CommonOptions &Common) : Common(Common) {}
  CompileOptions options();

  CommonOptions &Common;
  cl::cat Category{Common.Category};
  const std::string EmitHelp =
      "Any of " +
      join(map_range(allFormats(), [](const Format &F) { return F.Name; }),
           ", ");
  cl::list<std::string> Emit{"emit", cl::CommaSeparated,
                             cl::value_desc("FORMAT,..."), Category,
                             cl::desc(EmitHelp)};
  cl::opt<DxfUnit> Unit{
      "dxf-units", cl::desc("The unit of DXF files"), Category,
      cl::values(clEnumValN(DxfUnit::Micrometres, "um", "the default"),
                 clEnumValN(DxfUnit::Millimetres, "mm", "millimetres"))};
  cl::opt<WaferSize> Wafer{
      "wafer", cl::desc("Step the dies of --emit=fab over a wafer"),
      cl::init(WaferSize::None), Category,
      cl::values(clEnumValN(WaferSize::ThreeInch, "3in", "76.2 mm"),
                 clEnumValN(WaferSize::Hundred, "100mm", "100 mm"),
                 clEnumValN(WaferSize::HundredFifty, "150mm", "150 mm"))};
  cl::opt<unsigned> Copies{"copies",
                           cl::desc("How many dies of the input the wafer has"),
                           cl::value_desc("N"), Category};
  cl::list<std::string> With{
      "with", cl::desc("Put N dies of this finished chip on the wafer too"),
      cl::value_desc("FILE.ir.mfd[:N]"), Category};
  cl::opt<std::string> Revision{
      "revision", cl::desc("The revision that the films of a wafer bear"),
      cl::value_desc("TEXT"), cl::init("1"), Category};
  cl::opt<bool> UfcsOpen{
      "ufcs-open-pressurises",
      cl::desc("On your ufcs controller 'open' puts pressure on a line"),
      Category};
  cl::opt<Placer> Place{
      "placer", cl::desc("How modules are placed"), Category,
      cl::values(
          clEnumValN(Placer::Auto, "auto", "the default"),
          clEnumValN(Placer::SequencePair, "sequence-pair",
                     "simulated annealing"),
          clEnumValN(Placer::Quadratic, "quadratic",
                     "springs and repulsion, with ports around the edge"),
          clEnumValN(Placer::Directed, "directed",
                     "lanes from the inputs onwards"),
          clEnumValN(Placer::Milp, "milp",
                     "annealing, then integer programming"),
          clEnumValN(Placer::Ladder, "ladder",
                     "a large layout that needs no search"))};
  cl::opt<Effort> Work{
      "effort", cl::desc("How many layouts to try"), cl::init(Effort::Normal),
      Category,
      cl::values(clEnumValN(Effort::Fast, "fast", "one"),
                 clEnumValN(Effort::Normal, "normal", "a few (the default)"),
                 clEnumValN(Effort::High, "high", "many"))};
  cl::opt<Control> Inlets{
      "control", cl::desc("Which valves share a control inlet"), Category,
      cl::values(clEnumValN(Control::Shared, "shared",
                            "as many as is safe (the default)"),
                 clEnumValN(Control::Direct, "direct",
                            "only those of parallel modules"),
                 clEnumValN(Control::Coded, "coded",
                            "also by a code, where one of many arms is open"),
                 clEnumValN(Control::Multiplexed, "multiplexed",
                            "a multiplexer on the die drives them"))};
  cl::opt<unsigned> Solenoids{
      "solenoids",
      cl::desc("The most control ports that your controller can drive"),
      cl::value_desc("N"), Category};
  cl::opt<PortStyle> Ports{
      "ports", cl::desc("Where the ports stand"), Category,
      cl::values(clEnumValN(PortStyle::Rows, "rows",
                            "in rows around the sites (the default)"),
                 clEnumValN(PortStyle::Packed, "packed",
                            "wherever the chip is smallest"))};
  cl::opt<SlideWidth> Slide{
      "die", cl::desc("Make the die the size of a glass slide"),
      cl::init(SlideWidth::None), Category,
      cl::values(clEnumValN(SlideWidth::Single, "25x75", "in millimetres"),
                 clEnumValN(SlideWidth::Double, "50x75", "in millimetres"))};
  LogicOptions Logic{Common.Category};
  cl::opt<bool> Diagonal{
      "diagonal", cl::desc("Let flow channels run at 45 degrees"), Category};
  cl::opt<Adjustment> Adjust{
      "adjust", cl::desc("How to make room when routing fails"), Category,
      cl::values(clEnumValN(Adjustment::SequencePair, "sequence-pair",
                            "widen gaps, and pack again"),
                 clEnumValN(Adjustment::BoundingBox1, "bb1",
                            "push outwards, and stretch channels"),
                 clEnumValN(Adjustment::BoundingBox2, "bb2",
                            "push outwards, and route cut channels again"),
                 clEnumValN(Adjustment::Lanes, "lanes", "widen the lanes"))};
  cl::opt<std::string> Chip{
      "chip",
      cl::desc("Write only a program, for this chip that you have made"),
      cl::value_desc("FILE.ir.mfd"), Category};
  cl::opt<std::string> Retime{
      "retime",
      cl::desc("Keep the mask, and time the program for another deck"),
      cl::value_desc("NAME|FILE"), Category};
  cl::opt<std::string> Controller{
      "controller",
      cl::desc("Time all files for geppetto, ufcs, acqpack or katara"),
      cl::value_desc("NAME"), Category};
  cl::opt<double> Flow{
      "measured-flow",
      cl::desc("What the routine 'flow' gave, in microlitres a minute"),
      cl::value_desc("N"), Category};
  cl::opt<double> Lap{"measured-lap",
                      cl::desc("What the routine 'lap' gave, in seconds"),
                      cl::value_desc("N"), Category};
};

CompileOptions CompileFlags::Flags::options() {
  CompileOptions Compile;
  Compile.Reading = Common.reading();
  Compile.Choices = {Place,           Work, Diagonal, ifGiven(Adjust), Inlets,
                     Logic.choices(), Ports};
  Compile.Stated = {Inlets.getNumOccurrences() != 0,
                    Ports.getNumOccurrences() != 0, Logic.hasMethod()};
  Compile.Solenoids = ifGiven(Solenoids);
  if (Slide != SlideWidth::None)
    Compile.Die = Point{75, static_cast<Length>(Slide.getValue())} * Millimetre;
  Compile.Running = Common.running();
  Compile.Chip = Chip;
  Compile.BenchDeck = Retime;
  Compile.ControllerName = Controller;
  Compile.Measured = {ifGiven(Flow), ifGiven(Lap)};
  Compile.Emit.assign(Emit.begin(), Emit.end());
  Compile.Output = {Unit == DxfUnit::Millimetres,
                    static_cast<Length>(Wafer.getValue()) * Micrometre,
                    UfcsOpen};
  // The library takes 0 for as many as fit.
  Compile.Output.Copies = ifGiven(Copies) == 0U ? UINT_MAX : Copies;
  Compile.Output.Revision = Revision;
  for (StringRef Each : With) {
    const auto [Path, Suffix] = Each.rsplit(':');
    unsigned Count = 1;
    const bool IsCounted = to_integer(Suffix, Count, 10);
    Compile.OnWafer.emplace_back(IsCounted ? Path : Each, Count);
  }
  return Compile;
}

CompileFlags::CompileFlags(CommonOptions &Common)
    : Given(std::make_unique<Flags>(Common)) {}

CompileFlags::~CompileFlags() = default;

CompileOptions CompileFlags::options() const { return Given->options(); }

//===- MintTypes.cpp - MINT's names for the library's parts ---------------===//

#include "IR/Library/MintTypes.h"
#include <numeric>

using namespace llvm;
using namespace mfdc;

ArrayRef<MintType> mfdc::allMintTypes() {
  constexpr Side Left = Side::Left, Right = Side::Right, Top = Side::Top;
  static const MintType Types[] = {
      {"PORT", "port"},
      {"PORT", "control_port"},
      {"NODE", "node"},
      {"NODE", "control_node"},
      {"VALVE", "valve"},
      {"VALVE3D", "seat_valve", Left, "width length"},
      {"VALVE3D", "seat_gate", Right, "width length"},
      {"3DVALVE", "seat_valve", Left, "width length"},
      {"PUMP", "pump", Top},
      {"PUMP3D", "seat_pump", Top, "width length"},
      {"MUX", "mux", Top},
      {"MUX3D", "seat_mux", Top, "width length valveSpacing"},
      {"TREE", "tree", Top, "width"},
      {"YTREE", "y_tree", Top, "width"},
      {"MIXER", "serpentine_mixer", Top},
      {"CURVED MIXER", "curved_mixer", Top},
      {"TOROIDAL MIXER", "toroidal_mixer", Top},
      {"ROTARY MIXER", "rotary_mixer", Right, "valveRadius"},
      {"ROTARY PUMP", "rotary_mixer", Right},
      {"GRADIENT GENERATOR", "gradient_generator", Top},
      {"LONG CELL TRAP", "long_cell_trap"},
      {"CELL TRAP", "long_cell_trap"},
      {"SQUARE CELL TRAP", "square_cell_trap"},
      {"REACTION CHAMBER", "reaction_chamber", Top},
      {"DIAMOND REACTION CHAMBER", "rhombus_chamber"},
      {"DIAMOND CHAMBER", "rhombus_chamber"},
      {"INCUBATION", "rhombus_chamber", Top},
      {"FILTER", "pillar_filter"},
      {"CHEMOSTAT RING", "chemostat_ring", Left, "volume"},
      {"TRANSPOSER", "transposer", Left, "valveSpacing",
       "cannot cross two flows on one layer, so it is replaced by a bridge "
       "that "
       "crosses only from port 1 to port 4"},
      {"LOGIC ARRAY", "logic_array", Left, "",
       "has MINT's ports, but mfdc's own network between them; see the gallery "
       "of parts"},
      {"NOZZLE DROPLET GENERATOR", "nozzle_generator", Top},
      {"DROPLET GENERATOR T", "t_generator", Right},
      {"DROPLET GENERATOR FLOW FOCUS", "flow_focus_generator", Right},
      {"DROPLET SORTER", "droplet_sorter"},
      {"DROPLET SPLITTER", "droplet_splitter"},
      {"DROPLET MERGER", "droplet_merger"},
      {"DROPLET MERGER JUNCTION", "merger_junction"},
      {"PICOINJECTOR", "picoinjector"},
      {"DROPLET CAPACITANCE SENSOR", "capacitance_sensor"},
      {"ALIGNMENT MARKS", "alignment_marks"},
      {"TEXT", "text"}};
  return Types;
}

static const MintType *findTypeBy(StringRef MintType::*Field, StringRef Value) {
  const MintType *Found = find_if(
      allMintTypes(), [&](const MintType &T) { return T.*Field == Value; });
  return Found == allMintTypes().end() ? nullptr : Found;
}

const MintType *mfdc::findMintType(StringRef Name) {
  return findTypeBy(&MintType::Name, Name);
}

const MintType *mfdc::mintTypeOfPart(StringRef Part) {
  return findTypeBy(&MintType::Part, Part);
}

Numbering Numbering::of3DuF(StringRef Part) {
  return {Part == "seat_mux", Part == "mux", Part == "square_cell_trap"};
}

std::vector<unsigned> Numbering::pins(StringRef Part,
                                      ArrayRef<BoxPort> Pins) const {
  if (IsCrosswise && Part == "square_cell_trap" && Pins.size() == 4)
    return {3, 1, 0, 2};
  std::vector<unsigned> Order(Pins.size());
  std::iota(Order.begin(), Order.end(), 0);
  const auto Flow =
      count_if(Pins, [](const BoxPort &P) { return P.On == Layer::Flow; });
  if (HasTrunkLast && Flow != 0)
    std::rotate(Order.begin(), Order.begin() + 1, Order.begin() + Flow);
  for (size_t I = Flow; ClosesLastFirst && I + 1 < Order.size(); I += 2)
    std::swap(Order[I], Order[I + 1]);
  return Order;
}

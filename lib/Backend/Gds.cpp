//===- Gds.cpp - A drawing as GDSII ---------------------------------------===//
//
// Cells of boundaries, on a grid of a nanometre.
//
//===----------------------------------------------------------------------===//

#include "Backend/Drawing.h"
#include "Support/Stroke.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/EndianStream.h"
#include <cmath>

using namespace llvm;
using namespace mfdc;

namespace {
/// Each is a record's type and then its data's.
enum Record : uint16_t {
  Header = 0x0002,
  BeginLibrary = 0x0102,
  LibraryName = 0x0206,
  Units = 0x0305,
  EndLibrary = 0x0400,
  BeginCell = 0x0502,
  CellName = 0x0606,
  EndCell = 0x0700,
  Boundary = 0x0800,
  Reference = 0x0a00,
  LayerNumber = 0x0d02,
  DataType = 0x0e02,
  Coordinates = 0x1003,
  EndElement = 0x1100,
  ReferredName = 0x1206
};
} // namespace

template <typename T = int16_t>
static void put(raw_ostream &OS, Record Kind, const std::vector<T> &Data = {}) {
  support::endian::Writer W(OS, support::big);
  W.write(static_cast<uint16_t>(4 + Data.size() * sizeof(T)));
  W.write(static_cast<uint16_t>(Kind));
  for (T Item : Data)
    W.write(Item);
}

/// A positive number as 56 bits of fraction and a power of 16, in excess 64.
static uint64_t toReal(double Value) {
  uint64_t Exponent = 64;
  for (; Value < 1.0 / 16; Value *= 16)
    --Exponent;
  return Exponent << 56 | static_cast<uint64_t>(std::ldexp(Value, 56));
}

/// At most 32 letters, digits and underscores, padded to an even length.
static std::vector<char> cellName(StringRef Name) {
  std::vector<char> Safe;
  for (char C : Name.take_front(32))
    Safe.push_back(isAlnum(C) ? toUpper(C) : '_');
  if (Safe.empty())
    Safe.push_back('_');
  Safe.resize(Safe.size() + Safe.size() % 2);
  return Safe;
}

/// Fixed dates keep the bytes the same.
static std::vector<int16_t> dates() {
  return {2000, 1, 1, 0, 0, 0, 2000, 1, 1, 0, 0, 0};
}

static void writeCell(const Drawing &Picture, raw_ostream &OS) {
  for (const Drawing &Cell : Picture.Cells)
    writeCell(Cell, OS);
  put(OS, BeginCell, dates());
  put(OS, CellName, cellName(Picture.Name));
  for (const CadLayer &L : Picture.Layers) {
    auto Fill = [&](const Polygon &Outline) {
      std::vector<int32_t> Values;
      for (size_t I = 0; I <= Outline.size(); ++I)
        for (Length Value :
             {Outline[I % Outline.size()].X, Outline[I % Outline.size()].Y})
          Values.push_back(static_cast<int32_t>(Value));
      put(OS, Boundary);
      put(OS, LayerNumber, {static_cast<int16_t>(L.Number)});
      put(OS, DataType, {0});
      put(OS, Coordinates, Values);
      put(OS, EndElement);
    };
    for_each(L.Outlines, Fill);
    for (Point Centre : L.Circles)
      Fill(discOutline(Centre, Picture.CircleRadius));
  }
  for (const Drawing &Cell : Picture.Cells)
    for (Point At : Cell.Places) {
      put(OS, Reference);
      put(OS, ReferredName, cellName(Cell.Name));
      put<int32_t>(OS, Coordinates,
                   {static_cast<int32_t>(At.X), static_cast<int32_t>(At.Y)});
      put(OS, EndElement);
    }
  put(OS, EndCell);
}

void mfdc::writeGds(const Drawing &Picture, raw_ostream &OS) {
  put(OS, Header, {600});
  put(OS, BeginLibrary, dates());
  put(OS, LibraryName, cellName(Picture.Name));
  put<uint64_t>(OS, Units, {toReal(1e-3), toReal(1e-9)});
  writeCell(Picture, OS);
  put(OS, EndLibrary);
}

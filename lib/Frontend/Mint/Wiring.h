//===- Wiring.h - Which pin each port number means --------------*- C++ -*-===//
//
// 3DuF, the first dialect and the public designs number some parts' ports in
// different ways. Unless the user says which, the wiring decides.
//
//===----------------------------------------------------------------------===//

#ifndef MFDC_FRONTEND_MINT_WIRING_H
#define MFDC_FRONTEND_MINT_WIRING_H

#include "Frontend/Frontend.h"
#include "Frontend/Mint/Primitives.h"
#include "IR/Library/MintTypes.h"

namespace mfdc {

/// A channel's end, with the number that the file gives its port, or 0.
struct MintEnd {
  ModuleId Box;
  unsigned Number;
  SMLoc Loc;
};

/// Gives the nets of D their ends, and black boxes the ports that those use.
/// The primitives are the modules', without their figures.
void wireMint(Design &D, const Table<Primitive, Module> &Primitives,
              const Table<std::vector<MintEnd>, Net> &Ends,
              MintRemarks &Remarks);

/// Makes a circuit of the statements, which finishCircuit() then completes.
/// Numbers overrules what the statements say.
Error buildMint(const MintFile &File, std::optional<PortNumbers> Numbers,
                MintRemarks &Remarks, Design &D, Diagnostics &Diags);

} // namespace mfdc

#endif // MFDC_FRONTEND_MINT_WIRING_H

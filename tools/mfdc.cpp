//===- mfdc.cpp - The compiler --------------------------------------------===//

#include "Driver/Tool/CompilerMain.h"

int main(int Argc, char **Argv) { return mfdc::compilerMain(Argc, Argv); }

//===- RunnerPrograms.h - A designer's program for the runner ---*- C++ -*-===//

#ifndef MFDC_BACKEND_RUNNERPROGRAMS_H
#define MFDC_BACKEND_RUNNERPROGRAMS_H

#include "Analysis/Programs/ProgramPlans.h"
#include "llvm/Support/JSON.h"

namespace mfdc {

/// Adds the plan's readings, heat, tests and rounds to a routine that has its
/// steps.
void addProgram(const ProgramPlan &Plan, llvm::json::Object &Routine);

} // namespace mfdc

#endif // MFDC_BACKEND_RUNNERPROGRAMS_H

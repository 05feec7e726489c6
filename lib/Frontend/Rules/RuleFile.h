//===- RuleFile.h - Rule decks ----------------------------------*- C++ -*-===//

#ifndef MFDC_FRONTEND_RULES_RULEFILE_H
#define MFDC_FRONTEND_RULES_RULEFILE_H

#include "IR/Rules.h"
#include "Support/Diagnostics.h"

namespace mfdc {

/// Overrides R with the values of a built-in deck or a rule file.
Error applyDeck(StringRef NameOrPath, Rules &R, Diagnostics &Diags);
/// Applies the text of a rule file, which must belong to Diags.
Error applyRuleText(StringRef Text, Rules &R, Diagnostics &Diags);

} // namespace mfdc

#endif // MFDC_FRONTEND_RULES_RULEFILE_H

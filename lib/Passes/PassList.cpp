//===- PassList.cpp - Building a pipeline from typed calls ----------------===//

#include "Passes/PassList.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace mfdc;

PassList::PassList(StringRef Name, const PassOptions &Options,
                   const PassList &Inner)
    : Text(Name), Entries(1) {
  std::vector<std::string> Given;
  for (const PassOption &Option : Options)
    if (!Option.Name.empty())
      Given.push_back(Option.Name.str() + "=" + Option.Value);
  if (!Given.empty())
    Text += "{" + join(Given, ",") + "}";
  if (!Inner.Text.empty())
    Text += "(" + Inner.Text + ")";
}

PassList::PassList(std::initializer_list<PassList> Lists) {
  for (const PassList &List : Lists)
    *this += List;
}

PassList &PassList::operator+=(const PassList &More) {
  Text += (Text.empty() || More.Text.empty() ? "" : ",") + More.Text;
  Entries += More.Entries;
  return *this;
}

PassList mfdc::with(const PassInfo &Pass, const PassOptions &Options) {
  for ([[maybe_unused]] const PassOption &Option : Options)
    assert((Option.Name.empty() ||
            is_contained(map_range(Pass.Options,
                                   [](const OptionInfo &O) { return O.Name; }),
                         Option.Name)) &&
           "the pass has no such option");
  return {Pass.Name, Options, {}};
}

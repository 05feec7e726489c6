//===- FixIts.cpp - Errors that show the right line -----------------------===//

#include "Frontend/Mfd/FixIts.h"
#include "Frontend/Mfd/Habits.h"
#include "llvm/ADT/SetOperations.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Regex.h"
#include <map>
#include <set>

using namespace llvm;
using namespace mfdc;

static std::vector<InputError> listErrors(Error E) {
  std::vector<InputError> All;
  handleAllErrors(
      std::move(E), [&](const InputError &Each) { All.push_back(Each); },
      [&](const ErrorInfoBase &Other) {
        All.emplace_back(Remark{{}, Other.message()}, std::vector<Remark>());
      });
  return All;
}

/// From 0; nothing for a place in another text.
static std::optional<size_t> lineIn(StringRef Text, SMLoc Loc) {
  const char *At = Loc.getPointer();
  if (std::less<>()(At, Text.begin()) || std::less<>()(Text.end(), At))
    return std::nullopt;
  return Text.take_front(At - Text.begin()).count('\n');
}

/// The lines that still fail once the mended ones are put in.
static std::set<size_t> findFailing(ArrayRef<StringRef> Lines,
                                    const std::map<size_t, MendedLine> &Mended,
                                    function_ref<Error(StringRef)> Read) {
  std::string Text;
  for (size_t I = 0; I != Lines.size(); ++I)
    Text += (Mended.count(I) ? Mended.at(I).Code : Lines[I].str()) + "\n";
  std::set<size_t> Failing;
  for (const InputError &Each : listErrors(Read(Text)))
    if (const std::optional<size_t> Line = lineIn(Text, Each.Main.Loc))
      Failing.insert(*Line);
  return Failing;
}

Error mfdc::explainHabits(StringRef Text, Error Failure,
                          function_ref<Error(StringRef)> Read) {
  // Larger files and longer lines are a program's work, and slow to match.
  constexpr size_t LargestText = 1 << 17, LongestLine = 300;
  if (!Failure || Text.size() > LargestText)
    return Failure;
  std::vector<InputError> Errors = listErrors(std::move(Failure));
  SmallVector<StringRef> Lines;
  Text.split(Lines, '\n');
  std::set<size_t> Failing;
  for (const InputError &Each : Errors)
    if (const std::optional<size_t> Line = lineIn(Text, Each.Main.Loc);
        Line && Each.Main.FixIt.empty() && Lines[*Line].size() <= LongestLine)
      Failing.insert(*Line);

  // From the least change to the most.
  std::map<size_t, MendedLine> Mended;
  for (int Round = 0; Round != 4 && !Failing.empty(); ++Round) {
    for (size_t Line : Failing) {
      MendedLine &Own = Mended[Line] =
          mendLine(Lines[Line], /*MayRename=*/Round >= 2);
      if (Round % 2 != 0 && !Own.Code.empty() &&
          !StringRef(";{}").contains(Own.Code.back())) {
        Own.Code += ';';
        Own.Advice.emplace_back("expected ';' at the end of the statement");
      }
    }
    set_intersect(Failing, findFailing(Lines, Mended, Read));
  }

  const bool HasProgram =
      Regex("[;{}][[:space:]]*program +[[:alnum:]_]+ *\\{|^ +program ",
            Regex::Newline)
          .match(Text);
  ErrorLog Explained;
  std::set<size_t> Done;
  for (InputError &Each : Errors) {
    const size_t Line = lineIn(Text, Each.Main.Loc).value_or(SIZE_MAX);
    const auto Own = Mended.find(Line);
    if (std::string Advice =
            Failing.count(Line)
                ? adviseOn(Lines[Line], HasProgram, Each.Main.Loc)
                : "";
        !Advice.empty()) {
      if (Done.insert(Line).second)
        Explained.add({Each.Main.Loc, Advice});
      continue;
    }
    if (Own == Mended.end() || Own->second.Advice.empty() ||
        Failing.count(Line))
      Explained.add(std::move(Each.Main), std::move(Each.Notes));
    else if (Done.insert(Line).second)
      Explained.add({Each.Main.Loc,
                     join(Own->second.Advice, "; "),
                     {},
                     Own->second.Code + Own->second.Comment});
  }
  return Explained.take();
}

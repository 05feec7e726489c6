//===- JsonOutline.cpp - Where the parts of a JSON text are ---------------===//

#include "Frontend/ParchMint/JsonOutline.h"
#include "Support/Diagnostics.h"

using namespace llvm;
using namespace mfdc;

/// Bounds the recursion of the parser.
constexpr int MaxNesting = 100;

static Error findItems(StringRef Text, JsonOutline &Outline) {
  StringRef Member;
  for (int Depth = 0; !(Text = Text.drop_until([](char C) {
                         return StringRef("\"[]{}").contains(C);
                       })).empty();) {
    SMLoc Here = SMLoc::getFromPointer(Text.data());
    size_t Size = 1;
    if (Text[0] == '"') {
      while (Size < Text.size() && Text[Size] != '"')
        Size += Text[Size] == '\\' ? 2 : 1;
      Member = Depth == 1 ? Text.slice(1, Size) : Member;
      ++Size;
    } else if (Text[0] == ']' || Text[0] == '}') {
      --Depth;
    } else if (++Depth == 3) {
      Outline.Items[Member].push_back(Here);
    } else if (Depth > MaxNesting) {
      return errorAt(Here, "brackets may nest at most " + Twine(MaxNesting) +
                               " deep");
    }
    Text = Text.substr(Size);
  }
  return Error::success();
}

Expected<JsonOutline> JsonOutline::parse(StringRef Text) {
  JsonOutline Outline{{}, SMLoc::getFromPointer(Text.ltrim().data()), {}};
  if (Error E = findItems(Text, Outline))
    return E;
  Expected<json::Value> Parsed = json::parse(Text);
  if (!Parsed) {
    // LLVM's message is "[LINE:COLUMN, byte=OFFSET]: CAUSE".
    std::string Message = toString(Parsed.takeError());
    auto [Place, Cause] = StringRef(Message).split("]: ");
    size_t Offset = 0;
    Place.split("byte=").second.getAsInteger(10, Offset);
    return errorAt(SMLoc::getFromPointer(Text.data() +
                                         std::min(Offset, Text.size()) -
                                         (Offset != 0)),
                   "this is not valid JSON: " + Cause);
  }
  if (!Parsed->getAsObject())
    return errorAt(Outline.Start, "expected a JSON object");
  Outline.Root = std::move(*Parsed->getAsObject());
  return Outline;
}

SMLoc JsonOutline::locate(StringRef Member, size_t Item) const {
  auto It = Items.find(Member);
  return It != Items.end() && Item < It->second.size() ? It->second[Item]
                                                       : Start;
}

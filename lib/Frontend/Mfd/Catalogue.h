//===- Catalogue.h - The definitions that a file can use --------*- C++ -*-===//

#ifndef MFDC_FRONTEND_MFD_CATALOGUE_H
#define MFDC_FRONTEND_MFD_CATALOGUE_H

#include "Frontend/Mfd/Syntax.h"
#include "Support/Diagnostics.h"
#include <deque>
#include <map>
#include <set>

namespace mfdc {

/// The definitions of a file and its imports, and behind them the libraries of
/// parts and procedures.
class Catalogue {
public:
  explicit Catalogue(Diagnostics &Diags) : Diags(Diags) {}

  /// Reads the file at Path, whose text this is, and all that it imports.
  /// Returns its last definition.
  Expected<const Definition *> load(StringRef Text, StringRef Path);

  /// The text of a file that the main one names, which is read once.
  Expected<StringRef> fileAt(StringRef Name, SMLoc Loc);

  const Definition *findOwn(StringRef Name) const { return findIn(Own, Name); }
  const Definition *find(StringRef Name);
  std::vector<StringRef> names();
  bool isInLibrary(const Definition &D) const {
    return findIn(Library, D.Name) == &D;
  }
  /// The user's own procedure of this name, or else the library's.
  const Definition *findProcedure(StringRef Name);
  bool isShipped(const Definition &D) const {
    return findIn(Procedures, D.Name) == &D;
  }
  std::vector<StringRef> procedureNames();

  /// Runs Expand, unless D would then contain itself or the design would grow
  /// past the limits.
  Error within(const Definition &D, SMLoc Use, function_ref<Error()> Expand);
  /// What the evaluators of all definitions have spent.
  int64_t &work() { return Work; }
  /// Warns once of a place, however often its definition is used.
  void warn(SMLoc Loc, const Twine &Message) {
    if (Warned.insert(Loc.getPointer()).second)
      Diags.warn(Loc, Message);
  }

private:
  static const Definition *findIn(const std::deque<Definition> &List,
                                  StringRef Name);
  Error import(const Expr &Name, StringRef From);
  const std::deque<Definition> &library();
  const std::deque<Definition> &procedures();

  Diagnostics &Diags;
  std::deque<Definition> Own, Library, Procedures;
  std::string MainPath;
  std::map<std::string, StringRef> Files;
  std::set<std::string> Loaded;
  std::set<const char *> Warned;
  std::vector<std::string> Loading;
  std::vector<const Definition *> Expanding;
  size_t Expansions = 0;
  int64_t Work = 0;
};

} // namespace mfdc

#endif // MFDC_FRONTEND_MFD_CATALOGUE_H

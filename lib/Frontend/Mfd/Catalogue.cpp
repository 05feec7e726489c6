//===- Catalogue.cpp - The definitions that a file can use ----------------===//

#include "Frontend/Mfd/Catalogue.h"
#include "Frontend/Mfd/Slips.h"
#include "IR/Assay.h"
#include "Support/Embedded.h"
#include "Support/Names.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

using namespace llvm;
using namespace mfdc;

constexpr size_t MaxDepth = 32, MaxExpansions = 20000;

static const EmbeddedFile LibraryFiles[] = {
#include "Parts.inc"
};
static const EmbeddedFile ProcedureFiles[] = {
#include "Procedures.inc"
};

static std::string realPath(StringRef Path) {
  SmallString<128> Real;
  return sys::fs::real_path(Path, Real) ? Path.str() : Real.str().str();
}

static SmallString<128> beside(StringRef From, StringRef Name) {
  SmallString<128> Path(
      sys::path::is_absolute(Name) ? "" : sys::path::parent_path(From));
  sys::path::append(Path, Name);
  return Path;
}

Expected<StringRef> Catalogue::fileAt(StringRef Name, SMLoc Loc) {
  const std::string Path(beside(MainPath, Name));
  if (auto Known = Files.find(Path); Known != Files.end())
    return Known->second;
  if (!sys::fs::is_regular_file(Path))
    return errorAt(Loc, "there is no file " + quote(Path));
  Expected<StringRef> Text = Diags.addFile(Path);
  if (Text)
    Files[Path] = *Text;
  return Text;
}

Error Catalogue::import(const Expr &Name, StringRef From) {
  const SmallString<128> Path = beside(From, Name.Text);
  if (!sys::fs::is_regular_file(Path))
    return errorAt(Name.Loc, "there is no file " + quote(Path) + " to import");
  if (is_contained(Loading, realPath(Path)))
    return errorAt(Name.Loc, quote(Name.Text) + " imports itself");
  if (Loaded.count(realPath(Path)))
    return Error::success();
  if (Loading.size() == MaxDepth)
    return errorAt(Name.Loc,
                   "imports may nest at most " + Twine(MaxDepth) + " deep");
  Expected<StringRef> Text = Diags.addFile(Path);
  return Text ? load(*Text, Path).takeError() : Text.takeError();
}

Expected<const Definition *> Catalogue::load(StringRef Text, StringRef Path) {
  Expected<SourceFile> File = parseFile(Text);
  if (!File)
    return File.takeError();
  if (Loading.empty())
    MainPath = Path;
  Loaded.insert(Loading.emplace_back(realPath(Path)));
  for (const Expr &Name : File->Imports)
    if (Error E = import(Name, Path))
      return E;
  Loading.pop_back();
  for (Definition &Each : File->Definitions) {
    if (const Definition *Old = findOwn(Each.Name))
      return errorAt(Each.Loc, quote(Each.Name) + " is already defined",
                     {{Old->Loc, "it is first defined here"}});
    bool IsMain = Loading.empty() && &Each == &File->Definitions.back();
    if (!IsMain && Each.Kind != "part" && Each.Kind != "circuit" &&
        Each.Kind != "chip" && Each.Kind != "procedure")
      return errorAt(Each.Loc,
                     "only a part, a circuit, a chip or a procedure can be "
                     "defined for use elsewhere, not " +
                         quote(Each.Kind));
    if (Each.Kind == "procedure" && parseKeyword<OperationKind>(Each.Name))
      return errorAt(Each.Loc,
                     quote(Each.Name) +
                         " is built in, so a procedure cannot have its name");
    warnOfSlips(Each.Body, Diags);
    Own.push_back(std::move(Each));
  }
  return &Own.back();
}

/// Reads built-in files the first time that they are needed.
static const std::deque<Definition> &unpack(ArrayRef<EmbeddedFile> Files,
                                            StringRef Folder,
                                            Diagnostics &Diags,
                                            std::deque<Definition> &Into) {
  if (Into.empty())
    for (const EmbeddedFile &File : Files)
      append_range(Into, cantFail(parseFile(Diags.addText(
                                      File.Text, (Folder + File.Name).str())))
                             .Definitions);
  return Into;
}

const std::deque<Definition> &Catalogue::library() {
  return unpack(LibraryFiles, "parts/", Diags, Library);
}

const std::deque<Definition> &Catalogue::procedures() {
  return unpack(ProcedureFiles, "procedures/", Diags, Procedures);
}

const Definition *Catalogue::findProcedure(StringRef Name) {
  const Definition *Found = findOwn(Name);
  return Found && Found->Kind == "procedure" ? Found
                                             : findIn(procedures(), Name);
}

std::vector<StringRef> Catalogue::procedureNames() {
  std::vector<StringRef> Names;
  for (const Definition &D : concat<const Definition>(Own, procedures()))
    if (D.Kind == "procedure")
      Names.push_back(D.Name);
  return Names;
}

const Definition *Catalogue::findIn(const std::deque<Definition> &List,
                                    StringRef Name) {
  auto Found = find_if(
      List, [&](const Definition &D) { return areOneName(D.Name, Name); });
  return Found == List.end() ? nullptr : &*Found;
}

const Definition *Catalogue::find(StringRef Name) {
  // The library's parts use each other, and a definition may take the name of a
  // part that it uses.
  bool InLibrary = !Expanding.empty() && isInLibrary(*Expanding.back());
  const Definition *Found = InLibrary ? nullptr : findOwn(Name);
  if (Found && !is_contained(Expanding, Found))
    return Found;
  const Definition *Shipped = findIn(library(), Name);
  return Shipped ? Shipped : Found;
}

std::vector<StringRef> Catalogue::names() {
  std::vector<StringRef> Names;
  for (const Definition &D : concat<const Definition>(Own, library()))
    Names.push_back(D.Name);
  return Names;
}

Error Catalogue::within(const Definition &D, SMLoc Use,
                        function_ref<Error()> Expand) {
  if (is_contained(Expanding, &D))
    return errorAt(Use, quote(D.Name) + " contains itself");
  if (Expanding.size() == MaxDepth || ++Expansions > MaxExpansions)
    return errorAt(Use, "definitions may nest at most " + Twine(MaxDepth) +
                            " deep, and be used at most " +
                            Twine(MaxExpansions) + " times");
  Expanding.push_back(&D);
  Error Result = Expand();
  Expanding.pop_back();
  return Result;
}

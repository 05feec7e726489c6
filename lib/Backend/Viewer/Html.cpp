//===- Html.cpp - The viewer as one file ----------------------------------===//

#include "Backend/Backend.h"
#include "Backend/Quoting.h"
#include "Backend/Viewer/Scene.h"
#include "Support/Embedded.h"

using namespace llvm;
using namespace mfdc;

static const EmbeddedFile Sources[] = {
#include "Viewer.inc"
};

static std::string joined(StringRef Extension) {
  std::string Text;
  for (const EmbeddedFile &File : Sources)
    if (File.Name.endswith(Extension))
      Text += File.Text;
  return Text;
}

void mfdc::writeViewer(AnalysisManager &Analyses, const Diagnostics &Diags,
                       ArrayRef<Remark> Errors, raw_ostream &OS,
                       const OutputOptions &Output) {
  const Design &D = Analyses.design();
  auto WriteScene = [&] {
    std::string Text;
    raw_string_ostream(Text) << json::Value(sceneOf(Analyses, Diags, Errors));
    // No name can then end the script, or open a comment in it.
    for (char C : Text)
      if (C == '<')
        OS << "\\u003c";
      else
        OS << C;
  };
  const std::string Page = joined(".html");
  for (StringRef Left = Page; !Left.empty();) {
    auto [Before, Rest] = Left.split("{{");
    auto [Slot, After] = Rest.split("}}");
    OS << Before;
    if (Slot == "title")
      OS << markupText(D.Name);
    else if (Slot == "sources" && !Output.Version.empty())
      OS << " 'self' file:";
    else if (Slot == "watch" && !Output.Version.empty())
      OS << " data-status=\"" << markupText(Output.StatusScript)
         << "\" data-version=\"" << Output.Version << '"';
    else if (Slot == "style")
      OS << joined(".css");
    else if (Slot == "script")
      OS << "\"use strict\";\n" << joined(".js");
    else if (Slot == "scene")
      WriteScene();
    else if (Slot == "chart" && !D.operations().empty() && Errors.empty())
      writeScheduleChart(Analyses, OS);
    Left = After;
  }
}

//===- Habits.cpp - Habits from other notations ---------------------------===//

#include "Frontend/Mfd/Habits.h"
#include "Frontend/Mfd/Commas.h"
#include "Support/Units.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Regex.h"

using namespace llvm;
using namespace mfdc;

namespace {
/// A pattern is a regular expression, in which NAME, NUMBER, TIME, OPERATION,
/// STEP and END stand for those of the language, and START is a group for the
/// start of a statement. In a replacement $2 is the second group, %2 is that in
/// lower case, ^2 is that less one, &2 is that with commas between its words,
/// and ~2 is that with underscores for its hyphens and spaces.
struct Habit {
  StringRef Pattern, Replacement, Advice;
  /// A further test of the groups.
  bool (*Applies)(ArrayRef<StringRef>) = nullptr;
};
} // namespace

static bool lacksUnit(ArrayRef<StringRef> Groups) {
  // The exponent of a number is no name either.
  return !findUnit(Groups[3]) && !Groups[3].startswith("part") &&
         Groups[3].rtrim("0123456789").lower() != "e";
}

static bool isFluidAfterAmount(ArrayRef<StringRef> Groups) {
  const Unit *U = findUnit(Groups[2]);
  return Groups[3] != "of" && (Groups[2] == "part" || Groups[2] == "parts" ||
                               (U && U->Measures == Dimension::Volume));
}

static bool isAmountAfterFluid(ArrayRef<StringRef> Groups) {
  return isFluidAfterAmount({"", "", Groups[4], ""});
}

constexpr StringLiteral
    LoopAdvice = "a loop is written 'for i in 1..3 { ... }', and includes both "
                 "of its bounds",
    TimeAdvice = "the time of a step follows its bracket, after 'for'",
    ShareAdvice = "an amount comes before its fluid, with 'of' between them",
    RatioAdvice = "a ratio is written in parts; check that these are the parts "
                  "that you mean",
    BracketAdvice = "the fluids of a step stand in brackets after its name",
    LetAdvice = "a fluid gets its name with 'let'",
    HeatAdvice = "a step at a temperature is written 'heat(fluid, 37 C)'",
    ParamAdvice = "a number gets its name with 'param'";

/// In the order in which they are tried.
static const Habit Habits[] = {
    // Spelling.
    {"START(Let|LET|For|FOR|Param|Use|Input|INPUT|Output|OUTPUT|Discard|Assay|"
     "Chip|Inlet|Outlet|Chamber|Mixer) ",
     "$1%2 ", "the words of the language are in lower case"},
    {"([^[:alnum:]_])(Mix|MIX|Heat|HEAT|Incubate|Detect|Wash|Elute|Filter) "
     "*\\(",
     "$1%2(", "the words of the language are in lower case"},
    {" (For|FOR|Of|OF|In|IN) ", " %1 ",
     "the words of the language are in lower case"},
    {"'([^']*)'", "\"$1\"", "text stands in double quotes"},
    {"([ ,(])([0-9]+(NAME))", "$1\"$2\"",
     "a name that starts with a digit stands in double quotes", lacksUnit},

    {"START(inputs|outputs|reagents?|samples?):? +(NAME *[,;])", "$1input $3",
     "fluids are declared with 'input'",
     [](ArrayRef<StringRef> G) { return G[2] != "outputs"; }},
    {"START(input|output) *: *", "$1$2 ", "no colon follows this word"},
    {"START(input) +(NAME( NAME)+) *END", "$1input &3$5",
     "names are separated by commas, and a name of two words has an "
     "underscore"},
    {"(START(input|let +NAME *= *mix\\()[^;]*, *)(NAME NAME) *([,;)])",
     "$1~4$5", "a name has no spaces"},
    {"STARTdef +(NAME) *\\((NAME(, *NAME)*)\\) *[{:]",
     "$1procedure $2 { input $3;",
     "steps that you use again are a 'procedure', which ends with '}'"},
    {"START(protocol|program|experiment|def) +(NAME) *(\\(\\))? *[{:]",
     "$1assay $3 {", "a protocol starts with 'assay', its name and '{'"},
    {"START(assay|chip) +(NAME) *(\\(\\) *[{:]|:)", "$1$2 $3 {",
     "a protocol starts with 'assay', its name and '{'"},
    {"\\} *;", "}", "no ';' follows a '}'"},
    {"=>|-->", "->", "a connection is written '->'"},
    // Numbers.
    {"([ (])\\.([0-9])", "$10.$2", "a number starts with a digit"},
    {"([0-9]) *% +(of +)?([[:alpha:]\"][[:alnum:]_\"]*[,)])", "$1 parts of $3",
     "a percentage is written in parts"},
    {"(for +NUMBER) *(m|'|Min)( *[;()]|$)", "$1 min$3",
     "minutes are written 'min'"},
    {"(for +NUMBER) *S( *[;()]|$)", "$1 s$2", "seconds are written 's'"},
    {"(for +NUMBER) *d( *[;()]|$)", "$1 days$2", "days are written out"},
    {"(\\) +for +NAME) +(s|min|h)( *[;()]|$)", "$1 * 1 $2$3",
     "a unit follows a number, and not a name"},
    {"([0-9]) *(\u00b0 +C|\u2103|deg(rees)? "
     "+(C|Celsius|celsius)|degrees|deg|\u00b0|c)( *[),])",
     "$1 C$5", "a temperature is written '37 C'"},
    {"(NUMBER *(h|hr)) +(TIME)", "$1 + $3",
     "the parts of a time are added with '+'"},
    {"(NUMBER *min) +(TIME)", "$1 + $2",
     "the parts of a time are added with '+'"},
    {"\\) +(for +)?(overnight|ON)", ") for 16 h",
     "a time is a number with its unit; check that this is the one that you "
     "mean"},
    // Loops.
    {"for +(NAME) +in +range\\(([^(),]+), *([^(),]+)\\)", "for $1 in $2..^3",
     LoopAdvice},
    {"for +(NAME) +in +range\\(([^(),]+)\\)", "for $1 in 0..^2", LoopAdvice},
    {"for *\\( *(int +|let +|var +)?(NAME) *= *([^;]+); *NAME *<= *([^;]+); "
     "*STEP *\\)",
     "for $2 in $3..$4", LoopAdvice},
    {"for *\\( *(int +|let +|var +)?(NAME) *= *([^;]+); *NAME *< *([^;]+); "
     "*STEP *\\)",
     "for $2 in $3..^4", LoopAdvice},
    {"for +(NAME) *(=| in | from ) *([[:alnum:]_]+)( to "
     "|:|\\.\\.\\.?|-)([[:alnum:]_]+)",
     "for $1 in $3..$5", LoopAdvice},
    {"START(repeat|Repeat|cycle) *\\(?([[:alnum:]_]+)\\)? *(times|x)? *([{:])",
     "$1for round in 1..$3 $5", LoopAdvice},
    {"(for +NAME +in +[^:{]*[^ :{]) *: *$", "$1 {",
     "the steps of a loop stand between '{' and '}', so close this one after "
     "its last step"},
    // Steps.
    {"([;{}=] *)(heat|cool|incubate|detect) +(NAME) +(at|to|for) ",
     "$1$2($3) $4 ", BracketAdvice},
    {"([;{}=] *)mix +(NAME)( and | with |, *)(NAME) +for ",
     "$1mix($2, $4) for ", BracketAdvice},
    {"(NAME)\\.OPERATION\\(\\)", "$2($1)", BracketAdvice},
    {"(NAME)\\.OPERATION\\(", "$2($1, ", BracketAdvice},
    {"= *(NAME) *\\+ *(NAME) +for ", "= mix($1, $2) for ",
     "fluids are brought together with 'mix'"},
    {"([^[:alnum:]_])(read|measure|image) *\\(", "$1detect(",
     "a reading is written 'detect(fluid)'"},
    {"([^[:alnum:]_])(wait|rest) *\\(", "$1incubate(",
     "a wait is written 'incubate(fluid)'"},
    {"([^[:alnum:]_])(combine|add) *\\(", "$1mix(",
     "fluids are brought together with 'mix'"},
    {"dilute\\((NAME), *(NAME), *(1 *: *)?([0-9]+)x?\\)",
     "mix(1 part of $1, ^4 parts of $2)",
     "a dilution is a mix in parts; check that these are the parts that you "
     "mean"},
    {"mix\\(\\[([^]]*)\\]\\)", "mix($1)",
     "the fluids of a mix stand in no list"},
    {"detect\\((NAME), *NUMBER *nm\\)", "detect($1)",
     "you set the wavelength on your instrument, and not here"},
    {"incubate(\\([^(),]*\\)( +for [^;()]*[^ ;()])?) +at +(RT|room "
     "temperature)",
     "incubate$1", "'incubate' is at room temperature already"},
    {"incubate\\(([^(),]*)\\)( +for [^;()]*[^ ;()])? +on +ice",
     "heat($1, 0 C)$2", HeatAdvice},
    {"([^[:alnum:]_])(cool|chill|warm) *\\(", "$1heat(", HeatAdvice},
    {"(OPERATION\\([^()]*), *((time|duration) *= *)?(TIME) *\\)", "$1) for $5",
     TimeAdvice},
    {"(OPERATION\\([^()]*\\)) +(TIME)", "$1 for $3", TimeAdvice},
    {"(heat|incubate)\\(([^(),]*)\\) +(at|to) +(-?NUMBER *[^ ;]+)",
     "heat($2, $4)", HeatAdvice},
    {"(heat|incubate)\\(([^(),]*)\\) +(for [^;()]*[^ ;()]) +(at|to) +(-?NUMBER "
     "*[^ ;]+)",
     "heat($2, $5) $3", HeatAdvice},
    {"(heat|incubate)\\(([^(),]*), *(RT|room temperature) *\\)", "incubate($2)",
     "a step at room temperature is written 'incubate(fluid)'"},
    {"(heat|incubate)\\(([^(),]*), *(temp|temperature) *= *", "heat($2, ",
     HeatAdvice},
    {"incubate\\(([^(),]*, *-?NUMBER *(C|\u00b0C)? *)\\)", "heat($1)",
     HeatAdvice},
    {"heat\\(([^(),]*, *-?NUMBER) *\\)", "heat($1 C)", HeatAdvice},
    {"mix\\(([^(),]+)( and | with | \\+ )([^(),]+)\\)", "mix($1, $3)",
     "the fluids of a mix are separated by commas"},
    {"mix\\((NAME), *(NAME)(, *|\\) *)(ratio *=? *|at +)?(NUMBER) *: "
     "*(NUMBER)\\)?",
     "mix($5 parts of $1, $6 parts of $2)", RatioAdvice},
    {"([( ])1 parts of ", "$11 part of ", RatioAdvice},
    {"(NUMBER) *([^ ,()0-9.]+) +(NAME|\"[^\"]*\")", "$1 $2 of $3", ShareAdvice,
     isFluidAfterAmount},
    {"([(,] *)(NAME) *[ :=] *(NUMBER) *([^ ,()0-9.]+)", "$1$3 $4 of $2",
     ShareAdvice, isAmountAfterFluid},
    // Statements.
    {"START(return|collect) *\\(? *(NAME) *\\)? *END", "$1output $3$4",
     "a fluid leaves the chip with 'output'"},
    {"START(output|discard) *\\( *(NAME) *\\)", "$1$2 $3",
     "no brackets follow this word"},
    {"START((let|var|const|int|float|double) +)?(NAME) *= *(-?NUMBER[^;]*)",
     "$1param $4 = $5", ParamAdvice},
    {"START((let|var|const|auto|fluid) +)?(NAME(\\[[^]]*\\])?) *(=|:=|<-) "
     "*(NAME *\\()",
     "$1let $4 = $7", LetAdvice},
    {"START((mix|heat|incubate|wash|filter|elute)\\( *(NAME) *[,)])",
     "$1let $4 = $2", "a step gives a new fluid, which needs a name"},
    {"START(detect\\()", "$1let reading = $2",
     "a step gives a new fluid, which needs a name"},
    {"START(OPERATION\\()", "$1let result = $2",
     "a step gives a new fluid, which needs a name"}};

/// It looks like a subtraction, and so is tried only where all else fails.
static const Habit Hyphen{
    "([ "
    ",(])([[:alpha:]][[:alnum:]_]+(-[[:alpha:]][[:alnum:]_]*)+|[A-Z]{2,}-[0-9]+"
    ")",
    "$1~2", "a name has no hyphen, unless it stands in double quotes"};

/// Patterns and advice for habits whose line says too little to be mended.
static const std::pair<StringRef, StringRef> Unmendable[] = {
    {"START(wait|sleep|delay|pause|incubate) *(for +|\\( *)?[0-9]",
     "a wait names the fluid that waits, as in 'let x = incubate(x) for 5 "
     "min;'"},
    {"START(if[[:>:]][^<>]*\\{|elif[[:>:]].*\\{|(if|elif|else)[[:>:]].*: *$)",
     "an 'if' compares a reading with a number, as in 'if density > 0.4 { ... "
     "} else { ... }'"},
    {"STARTwhile[[:>:]].*(\\{|: *$)",
     "a loop has a fixed number of rounds, as in 'for i in 1..3 { ... }'"},
    {"STARTfor +NAME +in +(\\[|NAME *(\\{|: *$))",
     "a loop counts through numbers; number the fluids, as in 'input "
     "s[1..3];', and use 's[i]' in 'for i in 1..3 { ... }'"},
    {"START(let +NAME *= *NAME *\\+|NAME *\\+=) *NAME *END",
     "fluids are brought together with 'mix', as in 'let x = mix(a, b) for 10 "
     "s;', and numbers are named with 'param'"},
    {"START(print|printf) *\\(",
     "nothing is printed; read a fluid with 'detect', or collect it with "
     "'output'"}};

static Regex compilePattern(StringRef Pattern) {
  constexpr std::pair<StringLiteral, StringLiteral> Terms[] = {
      {"START", "([;{}] *)"},
      {"END", "(;|$)"},
      {"STEP", "(NAME *\\+\\+|\\+\\+NAME|NAME *\\+= *1)"},
      {"OPERATION", "(mix|heat|incubate|detect|wash|elute|filter)"},
      {"TIME",
       "NUMBER *(ms|s|secs?|seconds?|mins?|minutes?|h|hrs?|hours?)[[:>:]]"},
      {"NAME", "[[:alpha:]_][[:alnum:]_]*"},
      {"NUMBER", "[0-9][0-9.]*"}};
  std::string Text = Pattern.str();
  for (auto [Term, Meaning] : Terms)
    for (size_t At; (At = Text.find(Term.data())) != std::string::npos;)
      Text.replace(At, Term.size(), Meaning.str());
  Regex Compiled(Text);
  assert(Compiled.isValid() && "a habit's pattern must compile");
  return Compiled;
}

static std::string transformed(char Mark, StringRef Group) {
  SmallVector<StringRef> Words;
  SplitString(Group, Words, " -");
  int Number = 0;
  switch (Mark) {
  case '%':
    return Group.lower();
  case '^':
    return Group.trim().getAsInteger(10, Number) || Number < 1
               ? Group.str() + " - 1"
               : std::to_string(Number - 1);
  case '&':
    return join(Words, ", ");
  case '~':
    return join(Words, "_");
  default:
    return Group.str();
  }
}

static std::string fillIn(StringRef Replacement, ArrayRef<StringRef> Groups) {
  std::string Text;
  for (size_t I = 0; I != Replacement.size(); ++I)
    if (const char Mark = Replacement[I]; StringRef("$%^&~").contains(Mark))
      Text += transformed(Mark, Groups[Replacement[++I] - '0']);
    else
      Text += Mark;
  return Text;
}

static std::string replaceAll(StringRef Code, const Habit &H,
                              const Regex &Pattern) {
  std::string Done;
  for (SmallVector<StringRef> Groups; Pattern.match(Code, &Groups);) {
    Done.append(Code.begin(), Groups[0].begin());
    const bool IsQuoted = count(Done, '"') % 2 != 0;
    Done += IsQuoted || (H.Applies && !H.Applies(Groups))
                ? Groups[0].str()
                : fillIn(H.Replacement, Groups);
    Code = Code.drop_front(Groups[0].end() - Code.begin());
  }
  return Done + Code.str();
}

static void splitOffComment(StringRef Line, MendedLine &Into) {
  size_t At = 0;
  for (bool IsQuoted = false; At != Line.size(); IsQuoted ^= Line[At++] == '"')
    if (StringRef Rest = Line.drop_front(At);
        !IsQuoted && (Rest.startswith("#") || Rest.startswith("//") ||
                      Rest.startswith("/*")))
      break;
  Into.Code = Line.take_front(At).rtrim().str();
  StringRef Comment = Line.drop_front(At).rtrim();
  if (Comment.empty())
    return;
  if (Comment.startswith("/")) {
    Into.Advice.emplace_back(
        "a comment starts with '#', and ends with its line");
  }
  // Code may go on after a comment of C's kind.
  if (auto [Inside, After] = Comment.split("*/");
      Comment.startswith("/*") && Inside != Comment) {
    const bool HasCode = !After.trim().empty();
    Into.Comment = (HasCode ? " " : Line.slice(Into.Code.size(), At)).str() +
                   "#" + Inside.drop_front(2).rtrim().str();
    if (HasCode)
      Into.Code = (Line.take_front(At) + After.ltrim()).str();
    return;
  }
  Into.Comment =
      (Line.slice(Into.Code.size(), At) + "#" + Comment.ltrim("#/*").rtrim())
          .str();
}

/// Fails if a comma has two readings, which differ a thousandfold.
static bool mendCommas(std::string &Code, std::vector<StringRef> &Advice) {
  const std::string Given = Code;
  const std::vector<CommaNumber> Numbers = findCommaNumbers(Given);
  if (any_of(Numbers, std::mem_fn(&CommaNumber::isAmbiguous)))
    return false;
  for (const CommaNumber &N : reverse(Numbers)) {
    Code.replace(N.Text.begin() - Given.data(), N.Text.size(),
                 N.AsDecimal + N.AsThousands);
    if (const StringRef Rule =
            N.AsDecimal.empty() ? "a number has no comma between its thousands"
                                : "decimals follow a point";
        !is_contained(Advice, Rule))
      Advice.push_back(Rule);
  }
  return true;
}

MendedLine mfdc::mendLine(StringRef Line, bool MayRename) {
  static const std::vector<Regex> Patterns = [] {
    std::vector<Regex> All;
    for (const Habit &H : Habits)
      All.push_back(compilePattern(H.Pattern));
    return All;
  }();
  MendedLine Mended;
  splitOffComment(Line, Mended);
  // With a ';' before it, the line's start is that of a statement.
  std::string Code = ";" + Mended.Code;
  std::replace(Code.begin(), Code.end(), '\t', ' ');
  if (!mendCommas(Code, Mended.Advice))
    return Mended;
  auto Apply = [&](const Habit &H, const Regex &Pattern) {
    std::string New = replaceAll(Code, H, Pattern);
    if (New != Code && !is_contained(Mended.Advice, H.Advice))
      Mended.Advice.push_back(H.Advice);
    Code = std::move(New);
  };
  if (MayRename)
    Apply(Hyphen, compilePattern(Hyphen.Pattern));
  for (auto [H, Pattern] : zip(Habits, Patterns))
    Apply(H, Pattern);
  Mended.Code = Code.substr(1);
  return Mended;
}

std::string mfdc::adviseOn(StringRef Line, bool HasProgram, SMLoc &At) {
  MendedLine Parts;
  splitOffComment(Line, Parts);
  std::replace(Parts.Code.begin(), Parts.Code.end(), '\t', ' ');
  // The first of these habits is right in a program.
  for (auto [Pattern, Advice] : drop_begin(Unmendable, HasProgram))
    if (compilePattern(Pattern).match(";" + Parts.Code))
      return Advice.str();
  for (const CommaNumber &N : findCommaNumbers(Parts.Code))
    if (N.isAmbiguous()) {
      At = SMLoc::getFromPointer(Line.data() +
                                 (N.Text.data() - Parts.Code.data()));
      return "'" + N.Text.str() + "' may mean " + N.AsThousands + " or " +
             StringRef(N.AsDecimal).rtrim('0').rtrim('.').str() +
             "; write the one that you mean, with no comma";
    }
  return "";
}

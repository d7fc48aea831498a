#include "boiling/curve.hpp"
#include "boiling/heater.hpp"

int main(int argc, char** argv) {
  using namespace meniscus::apps;
  return App("meniscus-boiling", "Boiling in a pool. Without a command, it runs the heater.")
      .run({default_command<Heater>("heater"), command<BoilingCurve>("curve")}, argc, argv);
}

#include "evaporation/box.hpp"
#include "evaporation/bubble.hpp"
#include "evaporation/d2_law.hpp"
#include "evaporation/drop.hpp"
#include "evaporation/films.hpp"

int main(int argc, char** argv) {
  using namespace meniscus::apps;
  return App("meniscus-evaporation",
             "Evaporation and condensation with heat, each beside its theory. Without a command, "
             "it runs the films.")
      .run(
          {default_command<Films>("films"), command<ClosedBox>("box"), command<UniformDrop>("drop"),
           command<ShrinkingDrop>("d2-law"), command<GrowingBubble>("bubble")},
          argc, argv);
}

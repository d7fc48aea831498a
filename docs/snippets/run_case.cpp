#include <iostream>
#include <meniscus/meniscus.hpp>

int main(int argc, char** argv) try {
  const meniscus::Runtime runtime(argc, argv);
  if (argc != 2) throw meniscus::InputError("give the name of a case file");

  meniscus::Case input = meniscus::read_case(argv[1], {{"fluid.tau=0.9"}});
  input.steps = 100;
  meniscus::RunOptions options;
  options.earlier_results = meniscus::EarlierResults::overwrite;
  options.control.on_warning = [](const std::string& text) { std::cerr << text << '\n'; };
  meniscus::run_case(input, "my-results", options);

  input.steps = 200;
  options.earlier_results = meniscus::EarlierResults::resume;
  std::cout << "reached step " << meniscus::run_case(input, "my-results", options).step << '\n';
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}

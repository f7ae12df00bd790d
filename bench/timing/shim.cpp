#include "bench/timing/shim.h"

#include <benchmark/benchmark.h>

#include <cstring>
#include <sstream>
#include <vector>

namespace {

/* Google Benchmark takes a default for each of its flags from a variable, BENCHMARK_FILTER and the
 * like, while it is loaded. The flags differ between its versions, so overriding the known ones
 * would not do. This runs before any library's initialisers, and removes all such variables. */
void ForgetVariables(int /*argc*/, char ** /*argv*/, char **environment) {
    static const char prefix[] = "BENCHMARK_";
    char **kept = environment;
    for (char **entry = environment; *entry != nullptr; entry++) {
        if (std::strncmp(*entry, prefix, sizeof prefix - 1) != 0) {
            *kept++ = *entry;
        }
    }
    *kept = nullptr;
}

[[gnu::used, gnu::section(".preinit_array")]] const auto forget_variables = &ForgetVariables;

class Collector : public benchmark::BenchmarkReporter {
  public:
    explicit Collector(hst_loop_result *result) : result_(result) {
    }

  private:
    bool ReportContext(const Context & /*context*/) override {
        return true;
    }
    void ReportRuns(const std::vector<Run> &runs) override {
        result_->real_seconds = runs.at(0).real_accumulated_time;
        result_->cpu_seconds = runs.at(0).cpu_accumulated_time;
    }

    hst_loop_result *result_;
};

/* A call through a pointer cannot be optimised away. DoNotOptimize is left out, since with gcc it
 * can lose the value that it is given. */
void Measure(benchmark::State &state, const hst_loop *loop, hst_loop_result *result) {
    size_t value = 0;
    loop->before(loop->observer);
    while (state.KeepRunning()) {
        value = loop->body(loop->context);
    }
    loop->after(loop->observer);
    result->value = value;
}

} // namespace

bool hst_run_loop(const hst_loop *loop, hst_loop_result *result) try {
    benchmark::ClearRegisteredBenchmarks();
    benchmark::RegisterBenchmark("loop", Measure, loop, result)
        ->Iterations(loop->iterations)
        ->MeasureProcessCPUTime()
        ->UseRealTime();
    Collector collector(result);
    return benchmark::RunSpecifiedBenchmarks(&collector) == 1;
} catch (...) {
    return false;
}

char *hst_benchmark_context(void) try {
    std::ostringstream text;
    benchmark::JSONReporter reporter;
    reporter.SetOutputStream(&text);
    benchmark::BenchmarkReporter::Context::executable_name = "haystat";
    reporter.ReportContext(benchmark::BenchmarkReporter::Context());
    reporter.Finalize();
    return strdup(text.str().c_str());
} catch (...) {
    return nullptr;
}

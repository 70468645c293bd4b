// CGAL's side of the comparison: sew a grid of squares, then remove the edges between equal labels.
//
//     benchmark_cgal whole|removals LABELS.npy WIDTH HEIGHT REPEATS
//
// The labels are the last WIDTH * HEIGHT 32-bit numbers of the file.
#include "measure.h"

#include <CGAL/Generalized_map.h>

#include <cstdint>
#include <fstream>
#include <string>
#include <vector>

using Map = CGAL::Generalized_map<2>;
using Dart = Map::Dart_handle;

// Sews the grid, and lists a dart of each edge to remove.
static std::vector<Dart> sew_grid(Map &map, const std::vector<uint32_t> &labels, size_t width) {
    std::vector<Dart> inner, above(width);
    Dart left;
    for (size_t pixel = 0; pixel < labels.size(); pixel++) {
        const size_t x = pixel % width;
        // Each side's dart is at its clockwise start.
        const Dart top = map.make_combinatorial_polygon(4);
        const Dart east = map.alpha<0, 1>(top);
        const Dart south = map.alpha<0, 1>(east);
        const Dart west = map.alpha<0, 1>(south);
        if (x > 0) {
            map.sew<2>(left, map.alpha<0>(west));
            if (labels[pixel] == labels[pixel - 1]) {
                inner.push_back(west);
            }
        }
        if (pixel >= width) {
            map.sew<2>(above[x], map.alpha<0>(top));
            if (labels[pixel] == labels[pixel - width]) {
                inner.push_back(top);
            }
        }
        left = east;
        above[x] = south;
    }
    return inner;
}

int main(int count, char **words) {
    if (count != 6) {
        fprintf(stderr, "usage: %s whole|removals LABELS.npy WIDTH HEIGHT REPEATS\n", words[0]);
        return 2;
    }
    const bool whole = std::string(words[1]) == "whole";
    const size_t width = std::stoul(words[3]);
    std::vector<uint32_t> labels(width * std::stoul(words[4]));
    std::ifstream file(words[2], std::ios::binary);
    file.seekg(-4 * std::streamoff(labels.size()), std::ios::end);
    if (!file.read(reinterpret_cast<char *>(labels.data()), 4 * std::streamsize(labels.size()))) {
        fprintf(stderr, "%s: cannot read the labels\n", words[2]);
        return 1;
    }

    std::vector<double> seconds(std::stoul(words[5]));
    std::vector<unsigned> cells;
    double bytes = 0;
    for (double &taken : seconds) {
        Map map;
        double resident = reset_peak();
        double start = seconds_now();
        const std::vector<Dart> inner = sew_grid(map, labels, width);
        if (!whole) {
            resident = reset_peak();
            start = seconds_now();
        }
        for (const Dart edge : inner) {
            map.remove_cell<1>(edge);
        }
        taken = seconds_now() - start;
        if (cells.empty()) {
            bytes = peak_bytes() - resident;
            cells = map.count_all_cells();
        }
    }
    printf("{\"seconds\": %.9f, \"bytes\": %.0f, \"answers\": "
           "{\"vertices\": %u, \"edges\": %u, \"inner faces\": %u}}\n",
           median(seconds.data(), int(seconds.size())), bytes, cells[0], cells[1], cells[2]);
    return 0;
}

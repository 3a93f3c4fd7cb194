/* Rewords legal Verilog that Yosys's own parser gets wrong or refuses. The simulator reads the
 * user's wording, so the second reading checks each of these too. */
#ifndef ENGINE_FORMATS_VERILOG_REWORDING_H
#define ENGINE_FORMATS_VERILOG_REWORDING_H

/* The caller frees the result. Every line keeps its number. */
char *reworded_for_yosys(const char *source);

#endif

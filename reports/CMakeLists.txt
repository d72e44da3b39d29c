find_library(HARU hpdf REQUIRED)
find_file(STILE_TEXT_FONT Inter-roman.var.ttf PATHS /usr/share/fonts/truetype/inter-vf REQUIRED
          DOC "A TrueType font for PDFs")
find_file(STILE_CODE_FONT DejaVuSansMono.ttf PATHS /usr/share/fonts/truetype/dejavu REQUIRED
          DOC "A TrueType font of fixed width for PDFs")

stile_library(stile_reports PUBLIC stile_search PRIVATE ${HARU})
set_property(SOURCE pdf_writer.cpp PROPERTY COMPILE_DEFINITIONS STILE_TEXT_FONT="${STILE_TEXT_FONT}"
                                            STILE_CODE_FONT="${STILE_CODE_FONT}")

#include "connectors/closure.hpp"

#include <set>
#include <string>

#include "connectors/base/text.hpp"

namespace regroup {
namespace {

constexpr std::string_view declined_words =
    "won't fix, will not fix, won't do, will not do, won't implement, not planned, not doing, "
    "declined, deferred, postponed, later, copied to backlog, cancelled, canceled, abandoned, "
    "dropped, discarded, out of scope, cut, "
    "not fixable, can't fix, suspended, remind, expired, inactive, eol, hold, "
    "исправление не планируется, отменена, "
    "wird nicht behoben, wird nicht erledigt, wird nicht gemacht, nicht behoben, zurückgestellt, "
    "abgebrochen, storniert, verworfen, "
    "ne sera pas corrigé, ne sera pas corrigée, ne sera pas fait, ne pas corriger, annulé, "
    "annulée, abandonné, différé, "
    "no se corregirá, no se solucionará, no se arreglará, no se hará, cancelado, cancelada, "
    "aplazado, descartado, não será corrigido, não será feito, não vai ser feito, "
    "non verrà risolto, non verrà corretto, annullato, wordt niet opgelost, geannuleerd, "
    "nie do naprawy, nie zostanie naprawione, anulowano, "
    "не будет исправлено, не будет выполнено, не исправлять, отменено, отменен, отложено, "
    "修正しない, 対応しない, キャンセル, 不修复, 不予修复, 不解决, 不做, 已取消, 수정 안 함, "
    "취소됨";

constexpr std::string_view invalid_words =
    "duplicate, duplicated, invalid, rejected, moved, removed, removed from the backlog, obsolete, "
    "incomplete, cannot reproduce, can't reproduce, could not reproduce, not reproducible, "
    "unreproducible, works for me, as designed, by design, works as designed, works as intended, "
    "working as intended, not a bug, not a problem, not an issue, spam, "
    "unable to reproduce, no change required, not our bug, needs more info, insufficient data, "
    "устарела, "
    "duplikat, ungültig, abgewiesen, abgelehnt, unvollständig, nicht reproduzierbar, "
    "kann nicht reproduziert werden, kein fehler, "
    "doublon, dupliqué, invalide, rejeté, rejetée, refusé, incomplet, impossible à reproduire, "
    "non reproductible, "
    "duplicado, duplicada, inválido, rechazado, rechazada, incompleto, incompleta, "
    "no se puede reproducir, rejeitado, rejeitada, não é possível reproduzir, "
    "duplicato, rifiutato, rifiutata, respinto, impossibile riprodurre, duplicaat, afgewezen, "
    "odrzucony, odrzucone, odmítnutý, avslagen, avvist, afvist, hylätty, elutasított, reddedildi, "
    "дубликат, отклонена, отклонен, отклонено, отказ, не воспроизводится, "
    "не удается воспроизвести, відмовлено, "
    "重複, 却下, 再現不可, 再現できない, 重复, 已拒绝, 已拒絕, 无效, 无法重现, 无法再现, 중복, "
    "거절";

// Gives one result for "Reviewed/Won't Fix", "resolution::wontfix" and "WONT_FIX".
std::string normalised_reason(std::string_view reason) {
  const std::size_t scope = reason.find_last_of("/:");
  std::string word =
      lowercase(to_nfc(trim(scope == std::string_view::npos ? reason : reason.substr(scope + 1))));
  for (const char* filler : {"'", "’", " ", "_", "-", "."}) word = replace_all(word, filler, "");
  return word;
}

std::set<std::string> essences_of(std::string_view words) {
  std::set<std::string> all;
  for (const std::string& word : split(words, ',')) all.insert(normalised_reason(word));
  return all;
}

}  // namespace

Closure closure_of(std::string_view reason) {
  static const std::set<std::string> declined = essences_of(declined_words);
  static const std::set<std::string> invalid = essences_of(invalid_words);
  const std::string word = normalised_reason(reason);
  return declined.contains(word)  ? Closure::declined
         : invalid.contains(word) ? Closure::invalid
                                  : Closure::fixed;
}

}  // namespace regroup
